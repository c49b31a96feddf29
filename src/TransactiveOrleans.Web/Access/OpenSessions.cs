using Microsoft.AspNetCore.Http;

namespace TransactiveOrleans.Web.Access;

/// <summary>
/// The requests being served for each session, so that signing out also cuts the circuits of the browser's other tabs.
/// </summary>
internal sealed class OpenSessions
{
    private readonly Dictionary<HttpContext, string> _sessions = [];

    public async Task Serve(string session, HttpContext context, RequestDelegate next)
    {
        lock (_sessions)
        {
            _sessions[context] = session;
        }

        try
        {
            await next(context);
        }
        finally
        {
            lock (_sessions)
            {
                _sessions.Remove(context);
            }
        }
    }

    public void End(string? session)
    {
        // Under the lock, because a context serves another request as soon as its own is done.
        lock (_sessions)
        {
            foreach (var open in _sessions.Where(entry => entry.Value == session).ToArray())
            {
                open.Key.Abort();
            }
        }
    }
}
