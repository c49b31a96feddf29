using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace MarketClient;

internal static class Connection
{
    /// <summary>A host with an Orleans client, which connects when the host starts.</summary>
    public static IHost To(IPEndPoint gateway, string? tlsFolder)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
        {
            // List several gateways here to outlive the loss of one.
            client.UseStaticClustering(gateway);
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "transactive");
            client.Configure<ClientMessagingOptions>(messaging =>
            {
                // The address only names this client. Large markets need the longer wait and the larger messages.
                messaging.LocalAddress = IPAddress.Loopback;
                messaging.ResponseTimeout = TimeSpan.FromMinutes(5);
                messaging.MaxMessageBodySize = 1 << 30;
            });
            if (tlsFolder is not null)
            {
                client.UseTls(tls => UseFiles(tls, tlsFolder));
            }
        });
        return builder.Build();
    }

    private static void UseFiles(TlsOptions tls, string folder)
    {
        // Windows can't use a key for TLS that was read straight from PEM.
        using var pem = X509Certificate2.CreateFromPemFile(Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));
        tls.LocalCertificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;

        // Any intermediate authorities follow the certificate in its file, and are sent along.
        var intermediates = new X509Certificate2Collection();
        intermediates.ImportFromPemFile(Path.Combine(folder, "tls.crt"));
        var withChain = SslStreamCertificateContext.Create(tls.LocalCertificate, intermediates, offline: true);
        tls.OnAuthenticateAsClient = (_, handshake) =>
        {
            handshake.TargetHost = "transactive";
            ((SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions).ClientCertificateContext = withChain;
        };

        // A silo is trusted for having been signed by the cluster's authority, whatever its name.
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.ImportFromPemFile(Path.Combine(folder, "ca.crt"));
        tls.RemoteCertificateValidation = (silo, sent, _) =>
        {
            using var chain = new X509Chain { ChainPolicy = policy.Clone() };
            chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
            return chain.Build(silo);
        };
    }
}
