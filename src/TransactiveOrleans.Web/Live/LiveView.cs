using Microsoft.AspNetCore.Components;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Live;

/// <summary>A component that reads what it shows. One read runs at a time, and all that is asked meanwhile becomes one more.</summary>
public abstract class LiveView : ComponentBase, IDisposable
{
    private static readonly TimeSpan Soon = TimeSpan.FromSeconds(1);

    private bool _isWanted;
    private bool _isLoading;
    private bool _isPlanned;
    private bool _isClosed;

    /// <summary>Why the last read failed, or null. What was read before it stays on screen.</summary>
    private protected string? LoadFault { get; private set; }

    [Inject]
    private protected TimeProvider Clock { get; set; } = null!;

    public void Dispose()
    {
        _isClosed = true;
        GC.SuppressFinalize(this);
    }

    protected abstract Task Load();

    protected override void OnParametersSet() => Reload();

    private protected void Reload()
    {
        _isWanted = true;
        if (!_isLoading)
        {
            _ = LoadWhileWanted();
        }
    }

    private protected void ReloadSoon()
    {
        if (!_isPlanned)
        {
            _ = WaitAndReload();
        }
    }

    private async Task WaitAndReload()
    {
        _isPlanned = true;
        await Task.Delay(Soon, Clock);
        _isPlanned = false;
        Reload();
    }

    private async Task LoadWhileWanted()
    {
        _isLoading = true;
        while (_isWanted && !_isClosed)
        {
            _isWanted = false;
            await TryLoad();
            StateHasChanged();
        }

        _isLoading = false;
    }

    private async Task TryLoad()
    {
        try
        {
            await Load();
            LoadFault = null;
        }
        catch (MarketUnavailableException error)
        {
            LoadFault = error.Message;
            ReloadSoon();
        }
        catch (Exception error) when (error is NotFoundException or InvalidInputException)
        {
            LoadFault = error.Message;
        }
        catch (Exception unforeseen)
        {
            await DispatchExceptionAsync(unforeseen);
        }
    }
}
