using System.Diagnostics;
using System.Net.Sockets;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Storage.Postgres;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>Declares dead at once the silos whose process is gone.</summary>
/// <remarks>
/// Orleans' probes must be patient, since a silo that is silent may only be busy. But one that has stopped writing its
/// heartbeat and whose port refuses connections has no process: a busy or frozen one still has its port, and one behind a
/// firewall still has its heartbeat.
/// </remarks>
internal sealed class VanishedSilos(PostgresMembership membership, IClusterMembershipService cluster) : BackgroundService
{
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan Overdue = Heartbeat * 1.5;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>Clears away what a crash of the whole cluster left, so that a new silo does not wait to hear from it.</summary>
    /// <exception cref="InvalidInputException">A silo is alive, and yet can't be reached from here.</exception>
    public static async Task ClearBeforeJoining(PostgresMembership membership, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (await Refusing((await membership.Silences()).Keys, cancellation) is { Count: > 0 } refusing)
        {
            var silences = await membership.Silences();
            foreach (var silo in refusing.Where(silences.ContainsKey))
            {
                if (silences[silo] > Overdue)
                {
                    await DeclareDead(membership, silo);
                }
                else if (clock.Elapsed > Heartbeat * 8)
                {
                    throw new InvalidInputException(new Problem(
                        "--postgres",
                        $"this database has a running silo at {silo.Endpoint}, which refuses connections from here. "
                        + "Silos on different machines each need --advertise, and their ports open to each other."));
                }
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Pause);
        var (sinceAnswer, sinceOutage) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                // While the database is away nobody can write a heartbeat, so silence counts only from its return.
                var silences = await membership.Silences();
                sinceOutage = sinceAnswer.Elapsed > Overdue ? Stopwatch.StartNew() : sinceOutage;
                var overdue = silences.Where(silence => silence.Value > Overdue && sinceOutage.Elapsed > Overdue)
                    .Select(silence => silence.Key);
                foreach (var silo in await Refusing(overdue, stoppingToken))
                {
                    await cluster.TryKill(silo);
                }

                sinceAnswer.Restart();
            }
            catch (Exception error) when (error is StorageUnavailableException or OrleansException or KeyNotFoundException)
            {
                // Nobody can be declared dead while the database is away; the next tick tries again.
            }
        }
    }

    private static async Task DeclareDead(PostgresMembership membership, SiloAddress silo)
    {
        var table = await membership.ReadRow(silo);
        foreach (var (entry, tag) in table.Members)
        {
            entry.Status = SiloStatus.Dead;
            entry.AddSuspector(silo, DateTime.UtcNow);
            await membership.UpdateRow(entry, tag, table.Version.Next());
        }
    }

    private static async Task<List<SiloAddress>> Refusing(IEnumerable<SiloAddress> silos, CancellationToken cancellation)
    {
        var answers = await Task.WhenAll(silos.Select(async silo => await Refuses(silo, cancellation) ? silo : null));
        return [.. answers.OfType<SiloAddress>()];
    }

    private static async Task<bool> Refuses(SiloAddress silo, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(3));
        using var socket = new Socket(silo.Endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(silo.Endpoint, patience.Token);
            return false;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return error is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
        }
    }
}
