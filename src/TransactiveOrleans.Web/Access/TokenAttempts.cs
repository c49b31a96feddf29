using System.Net;
using System.Net.Sockets;

namespace TransactiveOrleans.Web.Access;

internal enum TokenCheck
{
    Right,
    Wrong,

    /// <summary>Not looked at: the caller has been wrong too often of late.</summary>
    TooSoon,
}

/// <summary>Judges attempts at the token, and limits how fast each address may be wrong.</summary>
internal sealed class TokenAttempts(AccessToken token, TimeProvider clock)
{
    public const int FreeFailures = 10;
    public const int AddressesTracked = 10_000;

    /// <summary>How long one failure counts against an address. Failures are forgiven one after another.</summary>
    public static readonly TimeSpan FailureWeight = TimeSpan.FromSeconds(3);

    private readonly Dictionary<IPAddress, DateTimeOffset> _forgivenAt = [];

    public TokenCheck Judge(IPAddress? address, string attempt)
    {
        var right = token.Matches(attempt);
        lock (_forgivenAt)
        {
            var now = clock.GetUtcNow();
            var caller = CallerOf(address ?? IPAddress.None, now);
            var owed = _forgivenAt.TryGetValue(caller, out var forgivenAt) && forgivenAt > now ? forgivenAt - now : TimeSpan.Zero;

            // The right token is refused as well, or the answer would still tell a guesser when it had hit.
            if (owed > FailureWeight * (FreeFailures - 1))
            {
                return TokenCheck.TooSoon;
            }

            if (right)
            {
                return TokenCheck.Right;
            }

            _forgivenAt[caller] = now + owed + FailureWeight;
            return TokenCheck.Wrong;
        }
    }

    // One subscriber holds a whole IPv6 /64.
    private static IPAddress NetworkOf(IPAddress address) => address switch
    {
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]]),
        _ => address,
    };

    private IPAddress CallerOf(IPAddress address, DateTimeOffset now)
    {
        if (_forgivenAt.Count >= AddressesTracked)
        {
            foreach (var forgiven in _forgivenAt.Where(entry => entry.Value <= now))
            {
                _forgivenAt.Remove(forgiven.Key);
            }
        }

        // Once the table is full all newcomers share one allowance, which bounds both memory and guesses.
        var network = NetworkOf(address);
        return _forgivenAt.Count < AddressesTracked || _forgivenAt.ContainsKey(network) ? network : IPAddress.None;
    }
}
