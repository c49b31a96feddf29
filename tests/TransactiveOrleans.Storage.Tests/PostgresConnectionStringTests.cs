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
    public void Every_usual_form_gives_the_same_settings(string text)
    {
        var settings = PostgresConnectionString.Parse(text);

        Assert.Equivalent(new { Host = "db", Port = 6000, Database = "grid", Username = "ann", Password = "p@ss;w:rd", SslMode = SslMode.VerifyFull }, settings);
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
