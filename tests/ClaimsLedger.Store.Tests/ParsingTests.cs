using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Npgsql;

namespace ClaimsLedger.Store.Tests;

/// <summary>What needs no database: addresses, points in time, envelopes and the compact history.</summary>
public class ParsingTests
{
    [Theory]
    [InlineData(
        "postgres://ann:p%40ss%3B@db:6432/claims?sslmode=verify-full",
        "Host=db;Port=6432;Username=ann;Password=\"p@ss;\";Database=claims;SSL Mode=VerifyFull")]
    [InlineData("postgresql://ann:p@/ss@[::1]/claims", "Host=::1;Username=ann;Password=p@/ss;Database=claims")]
    [InlineData(
        "postgres:///claims?host=/run/postgresql&user=ann&password=p",
        "Host=/run/postgresql;Username=ann;Password=p;Database=claims")]
    [InlineData(
        "postgres://ann@%2Frun%2Fpostgresql/claims?application_name=x",
        "Host=/run/postgresql;Username=ann;Database=claims;Application Name=x")]
    [InlineData("Server=db;Database=claims;User Id=ann;Password=p", "Host=db;Username=ann;Password=p;Database=claims")]
    [InlineData(
        "postgres://ann:p@one:5433,two:5434/claims?target_session_attrs=read-write&keepalives=1&keepalives_idle=30",
        "Host=one:5433,two:5434;Username=ann;Password=p;Database=claims;Target Session Attributes=read-write;TCP Keepalive Time=30")]
    public void A_server_is_named_by_a_url_or_a_connection_string(string text, string settings)
    {
        var address = LedgerAddress.Parse(text);

        Assert.True(
            new NpgsqlConnectionStringBuilder(settings).EquivalentTo(new NpgsqlConnectionStringBuilder(address.ConnectionString)),
            address.ConnectionString);
        Assert.Matches("^postgres://ann@[^@]+:[0-9]+/claims$", address.ToString());
    }

    [Fact]
    public void An_unknown_parameter_is_named() => Assert.Contains(
        "'ssl_mod'",
        Assert.Throws<RefusalException>(() => LedgerAddress.Parse("postgres://db/claims?ssl_mod=require")).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("postgres://ann:hunter2@db:port/claims")]
    [InlineData("postgres://ann:hunter2?@db/claims")]
    [InlineData("postgres://ann:12/hunter2?x@db/claims")]
    [InlineData("postgres://db/claims?hunter2=1")]
    [InlineData("postgres:/ann:hunter2@db")]
    [InlineData("mysql://ann:hunter2@db/claims")]
    [InlineData("host=db dbname=claims password=hunter2")]
    [InlineData("Host=db;Passwort=hunter2")]
    [InlineData("Password=hunter2")]
    public void A_bad_address_is_refused_without_being_repeated(string text) =>
        Assert.DoesNotContain(
            "hunter2", Assert.Throws<RefusalException>(() => LedgerAddress.Parse(text)).ToString(), StringComparison.Ordinal);

    [Fact]
    public async Task A_server_that_does_not_answer_is_named_without_the_password()
    {
        var url = FormattableString.Invariant($"postgres://ann:hunter2@127.0.0.1:{Loopback.FreePort()}/claims");

        var failure = await Assert.ThrowsAsync<LedgerException>(() => PostgresServer.OpenAsync(url));

        Assert.StartsWith("Cannot connect to postgres://ann@127.0.0.1:", failure.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", failure.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Known_at_is_a_position_a_time_or_a_name()
    {
        var noon = new DateTimeOffset(2024, 3, 8, 12, 0, 0, TimeSpan.Zero);
        (string Text, KnownAt Meant)[] cases =
        [
            ("2024", new KnownAt.Position(2024)),
            ("2024-03", new KnownAt.Close("2024-03")),
            ("2024-03-08", new KnownAt.LocalTime(new DateTime(2024, 3, 9).AddTicks(-1))),
            ("2024-03-08T12:00", new KnownAt.LocalTime(noon.DateTime)),
            ("2024-03-08T12:00:00Z", new KnownAt.Instant(noon)),
            ("2024-03-08 14:00:00+02:00", new KnownAt.Instant(noon)),
            ("2024-03-08 12:00:00.5+00", new KnownAt.Instant(noon.AddSeconds(0.5))),
            ("2024-03-08T12:00:00.000001099Z", new KnownAt.Instant(noon.AddMicroseconds(1))),
        ];

        Assert.Equal(cases.Select(known => known.Meant), cases.Select(known => KnownAt.Parse(known.Text)));
    }

    [Theory]
    [InlineData("""{"messageType":["urn:message:A:B"],"host":{"message":1},"message":EVENT}""", true)]
    [InlineData("""{"message":EVENT}""", false)]
    [InlineData("""{"messageType":[],"message":EVENT,"message":EVENT}""", false)]
    [InlineData("""{"messageType":[],"message":EVENT} EVENT""", false)]
    [InlineData("""{"messageType":[],"message":EVENT""", false)]
    [InlineData("EVENT", true)]
    public void An_envelope_gives_its_event_only_if_nothing_else_would_be_dropped(string body, bool isValid)
    {
        const string Event = """{"eventId":"messageType","claimId":"C","type":"voided","date":"2024-03-08"}""";

        var message = new IncomingMessage(System.Text.Encoding.UTF8.GetBytes(body.Replace("EVENT", Event)), redelivered: false);

        Assert.Equal(isValid, message.Parsed.IsValid);
    }

    [Fact]
    public void A_history_survives_its_compact_form()
    {
        var huge = ClaimScript.History("H", "2020-01-01 paid amount=-9999999999999.0000000001", "2020-01-02 reopened outstanding=0.10");

        foreach (var history in ClaimFold.FoldAll(UntidyClaims.Events(seed: 8, claims: 2_000, "EUR", "USD")).Append(huge))
            Assert.Equal(history, HistoryCodec.Decode(history.ClaimId, HistoryCodec.Encode(history)));
    }
}
