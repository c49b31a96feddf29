using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>One silo, which a fault can cut off from all calls and from the store in an instant, as a crash does.</summary>
internal sealed class SimulatedSilo
{
    private readonly TaskCompletionSource _cutOff = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _gone = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public InProcessSiloHandle Handle { get; set; }

    public Task CutOff => _cutOff.Task;

    public T Get<T>() => Handle.ServiceProvider.GetRequiredService<T>();

    public void Cut() => _cutOff.TrySetResult();

    public void Bury() => _gone.TrySetResult();

    /// <summary>Lets work go on unless the silo is cut off. Then it hangs until the silo is gone, and fails.</summary>
    public async Task Live()
    {
        if (CutOff.IsCompleted)
        {
            await _gone.Task;
            throw new SiloUnavailableException("The silo has died.");
        }
    }
}
