using System.Diagnostics;

namespace ClaimsLedger.Faults.Tests;

/// <summary>What every process of a run wrote to standard error, in one file that outlives the run.</summary>
internal sealed class LogFile(string path, string writer = "harness")
{
    private static readonly Lock Writing = new();

    public string Path => path;

    public static LogFile Create(string name)
    {
        var log = new LogFile(System.IO.Path.Combine(AppContext.BaseDirectory, name));
        File.Delete(log.Path);
        return log;
    }

    public LogFile For(string process) => new(path, process);

    public void Write(string? line)
    {
        lock (Writing)
            File.AppendAllText(path, line is null ? "" : $"{writer}: {line}\n");
    }

    public Process Start(ProcessStartInfo start)
    {
        var process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => Write(line.Data);
        process.BeginErrorReadLine();
        return process;
    }
}
