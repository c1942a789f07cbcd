using Spectre.Console;

namespace ClaimsLedger.Cli;

/// <summary>Standard error, which takes everything that is not the result: remarks, errors and progress.</summary>
internal static class Terminal
{
    private static readonly TimeSpan QuietSpell = TimeSpan.FromSeconds(0.5);

    public static void Say(string message) => Console.Error.WriteLine(Printable(message));

    public static void Error(string message) => Say("error: " + message);

    /// <summary>A user's text without the control characters that could rewrite the screen.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '\uFFFD' : c));

    /// <summary>Runs work that reports the share of it that is done, with a bar if it takes long and someone is watching.</summary>
    public static async Task<T> WithProgressAsync<T>(string label, Func<IProgress<double>, Task<T>> work)
    {
        var share = new LatestShare();
        var running = Task.Run(() => work(share));
        if (Console.IsErrorRedirected || await Task.WhenAny(running, Task.Delay(QuietSpell)) == running)
            return await running;

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        await console.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(async context =>
            {
                var bar = context.AddTask(Markup.Escape(Printable(label)), maxValue: 1);
                while (await Task.WhenAny(running, Task.Delay(100)) != running)
                    (bar.Value, bar.IsIndeterminate) = (share.Value, share.Value == 0);
            });
        return await running;
    }

    private sealed class LatestShare : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value) => Value = value;
    }
}
