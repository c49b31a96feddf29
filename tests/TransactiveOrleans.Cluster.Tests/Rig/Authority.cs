using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using TransactiveOrleans.Host.Clustering;

namespace TransactiveOrleans.Cluster.Tests.Rig;

/// <summary>A certificate authority made for one test.</summary>
internal sealed class Authority : IDisposable
{
    public const string ServerUse = "1.3.6.1.5.5.7.3.1";
    public const string ClientUse = "1.3.6.1.5.5.7.3.2";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("transactive-tls-");
    private readonly X509Certificate2 _own;
    private readonly Authority? _parent;

    /// <param name="parent">Makes it an intermediate one.</param>
    /// <param name="name">Another's name makes it an impostor.</param>
    public Authority(Authority? parent = null, string? name = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(name ?? $"CN={_folder.Name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _parent = parent;
        _own = parent is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10))
            : request.Create(parent._own, parent._own.NotBefore, parent._own.NotAfter, RandomNumberGenerator.GetBytes(8))
                .CopyWithPrivateKey(key);
    }

    public string Name => _own.Subject;

    public string Pem => _own.ExportCertificatePem() + "\n";

    private string Intermediates => _parent is null ? "" : Pem + _parent.Intermediates;

    private Authority Root => _parent?.Root ?? this;

    public static SiloTls Load(string folder) => SiloTls.Load(folder, Assert.Fail)!;

    /// <summary>Makes a folder for --silo-tls.</summary>
    /// <param name="trusted">What goes into ca.crt, if not the root.</param>
    public string Issue(int daysLeft = 5, string[]? uses = null, Authority? trusted = null, bool withIntermediates = true)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=node", key, HashAlgorithmName.SHA256);
        var allowed = new OidCollection();
        Array.ForEach(uses ?? [ServerUse, ClientUse], use => allowed.Add(new Oid(use)));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(allowed, critical: false));
        using var certificate = request.Create(
            _own, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(daysLeft), RandomNumberGenerator.GetBytes(8));
        var folder = _folder.CreateSubdirectory(certificate.SerialNumber).FullName;
        File.WriteAllText(
            Path.Combine(folder, "tls.crt"), $"{certificate.ExportCertificatePem()}\n{(withIntermediates ? Intermediates : "")}");
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, "ca.crt"), (trusted ?? Root).Pem);
        return folder;
    }

    public void Dispose()
    {
        _own.Dispose();
        _folder.Delete(recursive: true);
    }
}
