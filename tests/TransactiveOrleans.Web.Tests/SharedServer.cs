using TransactiveOrleans.Testing;
using TransactiveOrleans.Web.Tests;

[assembly: AssemblyFixture(typeof(MachineTurn))]
[assembly: AssemblyFixture(typeof(SharedServer))]

namespace TransactiveOrleans.Web.Tests;

/// <summary>One server with no token, for all tests that only need markets of their own on it.</summary>
public sealed class SharedServer : IAsyncLifetime
{
    private readonly Lazy<Task<ServerProcess>> _server = new(() => ServerProcess.Start());

    public Task<ServerProcess> Process => _server.Value;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (_server.IsValueCreated)
        {
            await (await Process).DisposeAsync();
        }
    }
}

/// <summary>Gives a test the shared server, and the address of a market that no other test uses.</summary>
public abstract class SharedServerTest(SharedServer shared) : IAsyncLifetime
{
    protected ServerProcess Server { get; private set; } = null!;

    protected HttpClient Http => Server.Http;

    protected string Name { get; } = $"m{Guid.NewGuid():N}";

    protected string Market => $"/api/markets/{Name}";

    public async ValueTask InitializeAsync() => Server = await shared.Process;

    public async ValueTask DisposeAsync()
    {
        (await Http.DeleteAsync(Market)).Dispose();
        GC.SuppressFinalize(this);
    }
}
