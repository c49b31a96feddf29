using System.Net;
using Orleans.Messaging;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Tells an Orleans client where the active silos take clients.</summary>
public sealed class PostgresGateways(PostgresMembership membership) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(1);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        var table = await membership.ReadAll();
        return
        [
            .. table.Members
                .Select(member => member.Item1)
                .Where(silo => silo.Status == SiloStatus.Active && silo.ProxyPort > 0)
                .Select(silo =>
                    SiloAddress.New(new IPEndPoint(silo.SiloAddress.Endpoint.Address, silo.ProxyPort), silo.SiloAddress.Generation)
                        .ToGatewayUri()),
        ];
    }
}
