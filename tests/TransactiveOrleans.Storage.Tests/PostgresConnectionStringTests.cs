using Npgsql;
using TransactiveOrleans.Storage.Postgres;

namespace TransactiveOrleans.Storage.Tests;

public sealed class PostgresConnectionStringTests
{
    [Theory]
    [InlineData("Host=db;Port=6000;Database=grid;Username=ann;Password='p@ss;w:rd';SSL Mode=VerifyFull")]
    [InlineData(" server=db; port=6000; database=grid; user id=ann; password=\"p@ss;w:rd\"; sslmode=verifyfull\n")]
    [InlineData("postgres://ann:p%40ss%3Bw:rd@db:6000/grid?sslmode=verify-full")]
    [InlineData("postgresql://db:6000/grid?user=ann&password=p%40ss%3Bw%3Ard&sslmode=verify-full&application_name=a&connect_timeout=5")]
    [InlineData("host=db port=6000 dbname=grid user=ann password='p@ss;w:rd' sslmode=verify-full")]
    [InlineData(@"host = db port=6000 dbname=grid user=ann password='p@ss;w:rd' sslmode=verify-full options='-c a=\'b\'' channel_binding=require")]
    public void Every_usual_form_gives_the_same_settings(string text)
    {
        var settings = Assert.Single(PostgresConnectionString.Parse(text));

        Assert.Equivalent(new { Host = "db", Port = 6000, Database = "grid", Username = "ann", Password = "p@ss;w:rd", SslMode = SslMode.VerifyFull }, settings);
    }

    [Theory]
    [InlineData("postgres://ann@a:6000,[::1]:6001,c/grid?target_session_attrs=read-write", "a 6000, ::1 6001, c 5432")]
    [InlineData("postgres:///grid?host=a,b&port=6000&target_session_attrs=primary&load_balance_hosts=random", "a 6000, b 6000")]
    [InlineData("host=a,::1,c port=6000,6001, target_session_attrs=any", "a 6000, ::1 6001, c 5432")]
    [InlineData("Host=a:6000, [::1]:6001, c;Port=7000;Target Session Attributes=primary", "a 6000, ::1 6001, c 7000")]
    [InlineData("postgres://%2Fvar%2Frun%2Fpostgresql/grid?target_session_attrs=read-write", "/var/run/postgresql 5432")]
    public void Several_hosts_are_taken_in_every_form(string text, string expected) =>
        Assert.Equal(
            expected, string.Join(", ", PostgresConnectionString.Parse(text).Select(server => $"{server.Host} {server.Port}")));

    [Theory]
    [InlineData("host=db", 5, 1)]
    [InlineData("host=db keepalives=1 keepalives_idle=30 keepalives_interval=10 keepalives_count=3 tcp_user_timeout=9000", 30, 10)]
    [InlineData("postgres://db/grid?keepalives_interval=7", 5, 7)]
    [InlineData("postgres://db/grid?keepalives=0&keepalives_idle=30", 0, 0)]
    public void Keepalives_reach_the_connections(string text, int idle, int interval)
    {
        using var pool = PostgresPools.Pool(PostgresConnectionString.Parse(text)[0], size: 1);

        var used = new NpgsqlConnectionStringBuilder(pool.ConnectionString);
        Assert.Equal((idle, interval), (used.TcpKeepAliveTime, used.TcpKeepAliveInterval));
    }

    [Theory]
    [InlineData("host=a,b target_session_attrs=standby", "target_session_attrs asks for a standby")]
    [InlineData("host=a,b target_session_attrs=hunter2", "target_session_attrs can't be read")]
    [InlineData("host=a,b,c port=1,2", "3 hosts and 2 ports")]
    [InlineData("postgres://a:1,b:hunter2/grid", "port can't be read")]
    [InlineData("host=db keepalives_idle=hunter2", "keepalives_idle can't be read")]
    [InlineData("host=db sslcrl=hunter2", "sslcrl is not supported")]
    public void A_setting_that_can_not_work_is_named_and_its_value_is_not(string text, string cause)
    {
        var refusal = Assert.Throws<FormatException>(() => PostgresConnectionString.Parse(text));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.ToString());
    }

    [Theory]
    [InlineData("hunter2")]
    [InlineData("Password=hunter2")]
    [InlineData("Host=db;Password=my;hunter2=x")]
    [InlineData("Host=db;Port=hunter2")]
    [InlineData("Host=db Password=hunter2;Database=grid")]
    [InlineData("postgres://ann:hunter2@db:port/grid")]
    [InlineData("postgres://ann:hunter2#x@db/grid")]
    [InlineData("postgres://ann:12/hunter2@db/grid")]
    [InlineData("postgres://db/grid?hunter2=1")]
    public void A_connection_that_can_not_be_read_is_refused_without_being_repeated(string text)
    {
        var refusal = Assert.Throws<FormatException>(() => PostgresConnectionString.Parse(text));

        Assert.DoesNotContain("hunter2", refusal.ToString());
        Assert.Contains("Host=HOST", refusal.Message);
    }
}
