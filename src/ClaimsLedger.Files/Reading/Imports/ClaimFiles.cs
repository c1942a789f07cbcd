using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Claim files of any shape, read and sorted by claim. From here they are either folded in memory, or checked and stored by
/// a <see cref="FileImport"/>; both make their events in the same way. The caller keeps the files open until this is disposed.
/// </summary>
public sealed class ClaimFiles : IDisposable
{
    private const long MemoryBudgetBytes = 128 << 20;
    private const int BadRowsWorthListing = 1_000;

    private readonly FileStager stager;

    private ClaimFiles(FileMap map, bool skipsBadRows, long memoryBudgetBytes, CancellationToken cancellation)
    {
        (Stage, SkipsBadRows) = (new RowStage(memoryBudgetBytes), skipsBadRows);
        stager = new FileStager(Stage, new BadRows(skipsBadRows ? FileLimits.SkippedRows : BadRowsWorthListing), map, cancellation);
    }

    internal bool SkipsBadRows { get; }

    /// <summary>Those found so far, in the order of the files.</summary>
    public IReadOnlyList<BadRow> BadRows => stager.BadRows.InOrder();

    internal RowStage Stage { get; }

    internal IReadOnlyList<ClaimFile> Files => stager.Files.FindAll(file => !file.IsAbandoned);

    /// <param name="skipBadRows">Leave bad rows out. Without it, one bad row refuses all the files.</param>
    /// <param name="progress">Takes the share of the files that has been read.</param>
    /// <exception cref="RefusalException">A file cannot be read, or can be read in two ways.</exception>
    public static ClaimFiles Read(
        IReadOnlyList<InputFile> inputs,
        FileMap map,
        bool skipBadRows = false,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        Read(inputs, map, skipBadRows, MemoryBudgetBytes, progress, cancellation);

    /// <summary>Every claim's history, as a ledger would give it after importing the files, with notes on how they were read.</summary>
    /// <exception cref="RefusalException">There is a bad row, and they are not to be skipped.</exception>
    public (IReadOnlyList<ClaimHistory> Histories, IReadOnlyList<Note> Notes) Fold(
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var histories = new ClaimHistory?[Stage.ClaimIds.Count];
        var (_, notes) = Fold(
            () => new KeptByClaim<ClaimHistory?>(histories, history => history), shownClaim: null, progress, cancellation);
        return ([.. histories.OfType<ClaimHistory>()], notes);
    }

    /// <summary>The book that a ledger would give after importing the files.</summary>
    /// <exception cref="RefusalException">There is a bad row that is not to be skipped, or the selection cannot be met.</exception>
    public Book ReadBook(
        Selection selection, DataNeeds needs, DateOnly today, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ReadingChecks.RequireClaims(Files);
        // The multi-state sums are made a segment at a time, side by side, and only a ledger can pick out the claims that moved lately.
        var kept = needs.States is null && needs.BackTo is null ? needs : needs with { Claims = true };
        var (parts, notes) = Fold(() => new BookPart(selection, kept, today), shownClaim: null, progress, cancellation);
        return BookPart.Join(parts, selection, today) with { Notes = notes };
    }

    /// <summary>One claim's events, as a ledger would hold them. There are none if the files do not have it.</summary>
    /// <exception cref="RefusalException">There is a bad row, and they are not to be skipped.</exception>
    public IReadOnlyList<ClaimEvent> EventsOf(string claimId, CancellationToken cancellation = default) =>
        [.. Fold(() => new OneClaimsEvents(claimId), claimId, progress: null, cancellation).Sinks.SelectMany(sink => sink.Events)];

    /// <summary>For a dry run, which reads past bad rows and then says what the import would.</summary>
    /// <exception cref="RefusalException">There is a bad row.</exception>
    public void RefuseBadRows() => stager.BadRows.RequireNone();

    /// <summary>Writes one file's bad rows as CSV: each as it was, with its number and the reason after it.</summary>
    public void WriteBadRows(InputFile input, Stream output)
    {
        var file = Files.First(file => file.Input == input);
        BadRowsFile.Write(file, [.. BadRows.Where(row => row.Tag.File == file.Index)], output);
    }

    /// <summary>A map that states all that was guessed about the first file, with a question mark for each unknown code.</summary>
    public FileMap SuggestMap() => MapSuggestion.For(Files[0]);

    public void Dispose() => Stage.Dispose();

    internal static ClaimFiles Read(
        IReadOnlyList<InputFile> inputs,
        FileMap map,
        bool skipBadRows,
        long memoryBudgetBytes,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        RequireName("--source", map.Source);
        RequireName("--claim-prefix", map.ClaimPrefix is "" ? null : map.ClaimPrefix);
        var files = new ClaimFiles(map, skipBadRows, memoryBudgetBytes, cancellation);
        try
        {
            foreach (var (done, (input, date)) in inputs.Zip(ExtractDates.Of(inputs, map.ExtractDate)).OrderBy(file => file.Second).Index())
            {
                files.stager.Progress = share => progress?.Report((done + share) / inputs.Count);
                files.stager.Stage(input, date);
                ReadingChecks.RequireClear(files.stager.Files[^1]);
            }

            return files;
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    internal ClaimAssembler NewAssembler(Findings findings) => new(Stage, stager.Files, stager.BadRows, findings);

    internal void Reject(long tag, Rejection rejection) =>
        stager.BadRows.Add(stager.Files[new RowTag(tag).File].BadRow(new RowTag(tag).Number, rejection));

    internal void RequireSound(Findings findings)
    {
        RequireNoBadRows();
        foreach (var file in Files)
            findings.RequireAssumptionsHold(file);
    }

    internal void RequireNoBadRows()
    {
        if (!SkipsBadRows)
            RefuseBadRows();
    }

    /// <param name="withReadings">Say too how the columns were read, for a result that has no table of that.</param>
    internal IEnumerable<Note> Notes(Findings findings, bool withReadings) =>
        Files.SelectMany(file => ReadingChecks.Notes(file, withReadings).Concat(file.Notes).Concat(findings.Notes(file)))
            .Concat(ReadingChecks.NearlySameSegments(Stage.Codec.Segments));

    private (IReadOnlyList<T> Sinks, IReadOnlyList<Note> Notes) Fold<T>(
        Func<T> newSink, string? shownClaim, IProgress<double>? progress, CancellationToken cancellation)
        where T : IClaimSink
    {
        var findings = new Findings();
        var sinks = new FileFold(this, findings) { ShownClaim = shownClaim }.Run(newSink, progress, cancellation);
        RequireSound(findings);
        Note[] skipped = BadRows is [var first, ..] all
            ? [Note.Of(NoteCode.BadRows, $"{all.Count:N0} bad row(s) were skipped. The first: {first}")]
            : [];
        return (sinks, [.. Notes(findings, withReadings: true), .. skipped]);
    }

    private static void RequireName(string flag, string? name)
    {
        var probe =
            new EventFields { Source = name, EventId = "1", ClaimId = "1", Type = EventKind.Voided, Date = EventLimits.EarliestDate };
        if (EventParser.Parse(probe).Rejection is { } rejection)
            throw new RefusalException(RefusalCode.InvalidUsage, rejection.Message.Replace("'source'", flag, StringComparison.Ordinal));
    }
}
