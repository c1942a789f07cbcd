namespace ClaimsLedger.Files;

/// <summary>A pass over a file that can say how far it has come.</summary>
internal interface IFilePass : IDisposable
{
    double Share { get; }
}
