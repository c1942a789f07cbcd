using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Web.Tests;

public class ListeningTests(PostgresServer postgres, LoadedNode shared) : LoadedNodeTest(postgres, shared)
{
    [Fact]
    public void The_default_is_loopback() =>
        Assert.True(IPAddress.IsLoopback(
            IPAddress.Parse(new Uri(Assert.Single(ListenAddresses.Of(new ServerOptions { Urls = [] }))).Host)));

    [Theory]
    [InlineData("http://localhots:5080", "localhots")]
    [InlineData("127.0.0.1:5080", "must be such as")]
    [InlineData("http://127.0.0.1:5080/claims", "no path")]
    [InlineData("https://127.0.0.1:5080", "--certificate")]
    public void An_address_that_is_in_doubt_is_refused(string url, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<RefusalException>(() => ListenAddresses.Of(new ServerOptions { Urls = [url] })).Message,
            StringComparison.Ordinal);

    [Fact]
    public async Task A_port_that_is_taken_is_refused()
    {
        var taken = new ServerOptions { Urls = [Node.Server.Addresses[0].ToString()] };

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => Server.StartAsync(Node.Ledger, taken, Cancellation));

        Assert.Contains("already in use", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task It_serves_https_with_a_pem_certificate()
    {
        using var scratch = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var serve = await ServeProcess.StartAsync(
            "--ledger", Node.Database, "--urls", "https://127.0.0.1:0",
            "--certificate", scratch.Write("chain.pem", certificate.ExportCertificatePem()),
            "--certificate-key", scratch.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
        using var client = new HttpClient(new SocketsHttpHandler
        {
            UseProxy = false,
            SslOptions = new SslClientAuthenticationOptions
            {
                RemoteCertificateValidationCallback = (_, offered, _, _) => certificate.Equals(offered),
            },
        });

        var secure = await serve.Process.StandardOutput.ReadLineAsync(Cancellation);

        Assert.StartsWith("https://127.0.0.1:", secure, StringComparison.Ordinal);
        Assert.Equal("Healthy", await client.GetStringAsync(secure + "/health/live", Cancellation));
    }
}
