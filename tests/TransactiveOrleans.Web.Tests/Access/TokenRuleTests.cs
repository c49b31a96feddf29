using System.Net;
using Microsoft.Extensions.Time.Testing;
using TransactiveOrleans.Web.Access;

namespace TransactiveOrleans.Web.Tests.Access;

public sealed class TokenRuleTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly AccessToken _token;
    private readonly TokenAttempts _attempts;

    public TokenRuleTests()
    {
        _token = new AccessToken("secret", _clock);
        _attempts = new TokenAttempts(_token, _clock);
    }

    [Fact]
    public void A_session_is_good_for_its_own_token_unaltered_and_until_it_expires()
    {
        var session = _token.NewSession();

        Assert.True(new AccessToken("secret", _clock).IsSession(session));
        Assert.False(new AccessToken("secret2", _clock).IsSession(session));
        Assert.All(
            [$"9{session}", session[..^1], "", "..", "a.b.c", "secret", null], altered => Assert.False(_token.IsSession(altered)));
        _clock.Advance(AccessToken.SessionLife);
        Assert.False(_token.IsSession(session));
    }

    [Fact]
    public void After_too_many_failures_even_the_right_token_waits_and_then_one_attempt_is_free()
    {
        Exhaust("192.0.2.1");

        Assert.Equal(TokenCheck.TooSoon, Judge("192.0.2.1", "secret"));
        Assert.Equal(TokenCheck.Right, Judge("192.0.2.2", "secret"));
        _clock.Advance(TokenAttempts.FailureWeight);
        Assert.Equal(
            [TokenCheck.Right, TokenCheck.Wrong, TokenCheck.TooSoon],
            [Judge("192.0.2.1", "secret"), Judge("192.0.2.1", "guess"), Judge("192.0.2.1", "guess")]);
    }

    [Theory]
    [InlineData("2001:db8::1", "2001:db8::2")]
    [InlineData("192.0.2.1", "::ffff:192.0.2.1")]
    public void Another_address_of_the_same_caller_gets_no_new_allowance(string first, string second)
    {
        Exhaust(first);

        Assert.Equal(TokenCheck.TooSoon, Judge(second, "guess"));
    }

    [Fact]
    public void A_flood_of_addresses_shares_one_allowance_until_it_is_forgiven()
    {
        var judged = Enumerable.Range(1, TokenAttempts.AddressesTracked + 50)
            .Count(address => _attempts.Judge(new IPAddress(address), "guess") == TokenCheck.Wrong);

        Assert.Equal(TokenAttempts.AddressesTracked + TokenAttempts.FreeFailures, judged);
        _clock.Advance(TokenAttempts.FailureWeight);
        Exhaust("192.0.2.1");
    }

    private TokenCheck Judge(string address, string attempt) => _attempts.Judge(IPAddress.Parse(address), attempt);

    private void Exhaust(string address)
    {
        for (var failure = 0; failure < TokenAttempts.FreeFailures; failure++)
        {
            Assert.Equal(TokenCheck.Wrong, Judge(address, "guess"));
        }
    }
}
