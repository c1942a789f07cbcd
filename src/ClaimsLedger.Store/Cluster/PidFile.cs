using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace ClaimsLedger.Store;

/// <summary>What a PostgreSQL server writes about itself in its data folder. One that was killed leaves it behind.</summary>
internal sealed class PidFile(string dataFolder)
{
    private const int StartLine = 2;
    private const int StatusLine = 7;

    // The system works out a process's start from its own, and a clock that has been set since then moves that.
    private static readonly TimeSpan ClockSlack = TimeSpan.FromMinutes(5);

    private readonly string path = Path.Combine(dataFolder, "postmaster.pid");

    public bool SaysReady => Lines().ElementAtOrDefault(StatusLine)?.Trim() == "ready";

    /// <summary>The process that wrote it is alive. After a restart of the machine, another may have its id.</summary>
    public bool IsOfLiveServer
    {
        get
        {
            var lines = Lines();
            if (lines.Length <= StartLine
                || !int.TryParse(lines[0], CultureInfo.InvariantCulture, out var id)
                || !long.TryParse(lines[StartLine], CultureInfo.InvariantCulture, out var started))
            {
                return false;
            }

            try
            {
                using var process = Process.GetProcessById(id);
                var isOlderThanFile = process.StartTime <= DateTimeOffset.FromUnixTimeSeconds(started) + ClockSlack;
                var isServer = process.ProcessName.StartsWith("postgres", StringComparison.OrdinalIgnoreCase);

                // One that has died keeps its id and its name until its parent hears of it.
                return isServer && isOlderThanFile && process.WorkingSet64 > 0;
            }
            catch (Exception e) when (e is ArgumentException or InvalidOperationException or Win32Exception)
            {
                return false;
            }
        }
    }

    /// <summary>The lines of a file that the server may be writing, or none if it is not there.</summary>
    public static string[] LinesOf(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var reader = new StreamReader(file);
            return reader.ReadToEnd().TrimEnd().ReplaceLineEndings("\n").Split('\n');
        }
        catch (Exception e) when (e is FileNotFoundException || (e is UnauthorizedAccessException && OperatingSystem.IsWindows()))
        {
            // Windows refuses a file that is being deleted.
            return [];
        }
    }

    public void Delete() => File.Delete(path);

    private string[] Lines() => LinesOf(path);
}
