using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace TransactiveOrleans.Web.Access;

/// <summary>The server's one secret, and the sessions that prove that a browser has shown it.</summary>
/// <remarks>
/// A session is "expiry.nonce.signature", signed with a key that comes from the secret alone. So every node with the
/// same token accepts it, also after a restart, and a new token ends all sessions.
/// </remarks>
internal sealed class AccessToken(string? secret, TimeProvider clock)
{
    public static readonly TimeSpan SessionLife = TimeSpan.FromDays(7);

    // Stretched, so that a leaked session is a slow way to try guesses at the token.
    private readonly Lazy<byte[]> _sessionKey = new(() =>
        Rfc2898DeriveBytes.Pbkdf2(secret!, "transactive session 1"u8, iterations: 200_000, HashAlgorithmName.SHA256, outputLength: 32));

    /// <summary>Whether people must sign in.</summary>
    public bool IsRequired => secret is not null;

    public bool Matches(string attempt) => secret is not null && AreEqual(attempt, secret);

    public string NewSession()
    {
        var expiry = (clock.GetUtcNow() + SessionLife).ToUnixTimeSeconds();
        return Signed(FormattableString.Invariant($"{expiry}.{RandomNumberGenerator.GetHexString(32)}"));
    }

    public bool IsSession(string? session) =>
        secret is not null
        && session?.Split('.') is [var expiry, var nonce, _]
        && AreEqual(session, Signed($"{expiry}.{nonce}"))
        && long.Parse(expiry, CultureInfo.InvariantCulture) > clock.GetUtcNow().ToUnixTimeSeconds();

    // Hashed first, so that the time taken tells nothing of the length either.
    private static bool AreEqual(string a, string b) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(a)), SHA256.HashData(Encoding.UTF8.GetBytes(b)));

    private string Signed(string claim) =>
        $"{claim}.{Convert.ToHexString(HMACSHA256.HashData(_sessionKey.Value, Encoding.UTF8.GetBytes(claim)))}";
}
