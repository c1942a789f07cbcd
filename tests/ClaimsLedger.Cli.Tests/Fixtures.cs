using ClaimsLedger.Servers;

[assembly: AssemblyFixture(typeof(PostgresServer))]
