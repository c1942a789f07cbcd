namespace ClaimsLedger.Cli;

/// <summary>One step's share of a bar that several steps fill.</summary>
internal sealed class ProgressPart(IProgress<double> whole, double from, double to) : IProgress<double>
{
    public void Report(double value) => whole.Report(from + value * (to - from));
}
