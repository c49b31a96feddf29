using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>Mutual TLS between silos and with their clients.</summary>
/// <remarks>
/// A peer belongs to the cluster if one of the cluster's authorities signed its certificate, directly or through the intermediate
/// ones that it sends along. The system's authorities count for nothing, and neither do names, since silos call each other by address.
/// </remarks>
internal sealed class SiloTls(
    X509Certificate2 certificate, X509Certificate2Collection intermediates, X509Certificate2Collection authorities)
{
    private static readonly string[] Files = ["tls.crt", "tls.key", "ca.crt"];
    private static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1");
    private static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2");

    /// <summary>Reads a folder laid out like a Kubernetes TLS secret. Returns null, having said why, if it would not work.</summary>
    public static SiloTls? Load(string folder, Action<string> refuse)
    {
        var paths = Array.ConvertAll(Files, name => Path.Combine(folder, name));
        if (Array.Find(paths, path => !File.Exists(path)) is { } missing)
        {
            refuse($"{missing} is missing. The folder needs {string.Join(", ", Files)}.");
            return null;
        }

        try
        {
            // Windows can't use a key for TLS that was read straight from PEM.
            using var pem = X509Certificate2.CreateFromPemFile(paths[0], paths[1]);
            var own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
            var intermediates = ReadAll(paths[0]);
            intermediates.RemoveAt(0);
            var tls = new SiloTls(own, intermediates, ReadAll(paths[2]));
            if (tls.Fault(own, intermediates, ServerUse, ClientUse) is not { } fault)
            {
                return tls;
            }

            refuse($"{paths[0]} {fault}");
        }
        catch (Exception error)
            when (error is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            refuse($"the files in {folder} must be readable PEM, with a key that has no password and fits the certificate. {error.Message}");
        }

        return null;
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = certificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, sent, _) => Fault(peer, sent?.ChainPolicy.ExtraStore ?? []) is null;

        var withChain = SslStreamCertificateContext.Create(certificate, intermediates, offline: true);
        options.OnAuthenticateAsServer = (_, handshake) =>
        {
            // Orleans always sets a callback, which .NET refuses beside a context.
            var server = (SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions;
            server.ServerCertificateSelectionCallback = null;
            server.ServerCertificateContext = withChain;
        };
        options.OnAuthenticateAsClient = (_, handshake) =>
        {
            handshake.TargetHost = ClusterNode.ClusterId;
            ((SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions).ClientCertificateContext = withChain;
        };
    }

    private static X509Certificate2Collection ReadAll(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates;
    }

    private bool IsAuthority(X509ChainElement link) =>
        authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span));

    private string? Fault(X509Certificate2 subject, X509Certificate2Collection sent, params Oid[] uses)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(sent);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        Array.ForEach(uses, use => chain.ChainPolicy.ApplicationPolicy.Add(use));
        if (chain.Build(subject))
        {
            return null;
        }

        var faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, fault) => all | fault.Status);
        if (chain.ChainElements.Skip(1).Any(IsAuthority))
        {
            // An intermediate authority in ca.crt is trusted by itself, without the root above it.
            faults &= ~(X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot);
            if (faults == X509ChainStatusFlags.NoError)
            {
                return null;
            }
        }

        return faults switch
        {
            X509ChainStatusFlags.NotTimeValid => "or its authority has expired, or is not valid yet.",
            X509ChainStatusFlags.NotValidForUsage => "must allow both serverAuth and clientAuth, since silos call each other.",
            _ => $"was not signed by an authority in ca.crt: its chain ends at '{chain.ChainElements[^1].Certificate.Issuer}'. "
                + "If that is an intermediate authority, add its certificate to the end of tls.crt.",
        };
    }
}
