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
    private readonly List<InputFile> unpacked = [];
    private readonly List<Note> ofOptions = [];

    private ClaimFiles(bool skipsBadRows, long memoryBudgetBytes, CancellationToken cancellation)
    {
        (Stage, SkipsBadRows) = (new RowStage(memoryBudgetBytes), skipsBadRows);
        stager = new FileStager(Stage, new BadRows(skipsBadRows ? FileLimits.SkippedRows : BadRowsWorthListing), cancellation);
    }

    internal bool SkipsBadRows { get; }

    /// <summary>Those found so far, in the order of the files.</summary>
    public IReadOnlyList<BadRow> BadRows => stager.BadRows.InOrder();

    /// <summary>The files that were read, with the members of each zip archive in its place.</summary>
    public IReadOnlyList<InputFile> Inputs => [.. Files.Select(file => file.Input)];

    /// <summary>Some column is unaccounted for, so that a saved map would record a guess as the answer.</summary>
    public bool HasOpenQuestions => Files.Any(file => file.Unread?.Doubts().Any() == true);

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

    /// <summary>A map that states all that was guessed about the files, with a question mark for each unknown code.</summary>
    public FileMap SuggestMap() => MapSuggestion.For(Files);

    public void Dispose()
    {
        Stage.Dispose();
        unpacked.ForEach(member => member.Dispose());
    }

    internal static ClaimFiles Read(
        IReadOnlyList<InputFile> inputs,
        FileMap map,
        bool skipBadRows,
        long memoryBudgetBytes,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        foreach (var own in map.Files.Values.Append(map))
        {
            RequireName("--source", own.Source);
            RequireName("--claim-prefix", own.ClaimPrefix is "" ? null : own.ClaimPrefix);
        }

        var files = new ClaimFiles(skipBadRows, memoryBudgetBytes, cancellation);
        try
        {
            var opener = new FileOpener(map, cancellation);
            var opened = opener.Open([.. inputs.SelectMany(files.Unpack)]);
            files.ofOptions.AddRange(opener.UnusedOptions(opened));
            foreach (var (done, file) in opened.Index())
            {
                files.stager.Progress = share => progress?.Report((done + share) / opened.Count);
                files.stager.Stage(file);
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

    internal ClaimAssembler NewAssembler(Findings findings, OpeningExtracts? openings = null, Overlap overlap = Overlap.Refuse) =>
        new(Stage, stager.Files, new ClaimDraft(stager.BadRows, findings, overlap), openings ?? new OpeningExtracts(Files));

    internal ClaimFile FileOf(OfferedEvent offer) => stager.Files[new RowTag(offer.Tag).File];

    internal void Reject(long tag, Rejection rejection) =>
        stager.BadRows.Add(stager.Files[new RowTag(tag).File].BadRow(new RowTag(tag).Number, rejection));

    /// <summary>Refuses with all the doubts and all the bad rows in one message, so that the next try can mend them all.</summary>
    internal void RequireNone(IReadOnlyList<Doubt> doubts)
    {
        if (doubts.Count == 0)
            return;
        string[] ofRows = stager.BadRows.Count > 0 ? [stager.BadRows.Message()] : [];
        throw new RefusalException(doubts[0].Code, string.Join('\n', Doubt.Lines(doubts).Concat(ofRows)));
    }

    internal void RequireSound(Findings findings)
    {
        if (!SkipsBadRows && stager.BadRows.Count > 0)
            RequireNone([.. Reconciliation.Of(Files, findings)]);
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
    internal IEnumerable<Note> Notes(Findings findings, bool withReadings)
    {
        var files = Files;
        var ofEach = files.SelectMany(file =>
            ReadingChecks.Notes(file, withReadings, files.Count > 1).Concat(file.Notes).Select(note => (file.Input.Name, Note: note)));
        var shared = ofEach.GroupBy(
            own => (own.Note.Code, Text: own.Note.Wording.Replace(own.Name, "\0", StringComparison.Ordinal)), own => own.Name)
            .Select(same => new Note(same.Key.Code, same.Key.Text.Replace("\0", Doubt.FileNames([.. same]), StringComparison.Ordinal)));
        var few = shared.GroupBy(note => note.Code).SelectMany(kind => kind.Count() <= 4
            ? kind
            : kind.Take(2)
                .Append(new Note(kind.Key, FormattableString.Invariant($"There are {kind.Count() - 2} more notes like the last."))));
        return [.. ofOptions, .. few, .. findings.Notes(files), .. ReadingChecks.NearlySameSegments(Stage.Codec.Segments)];
    }

    private List<InputFile> Unpack(InputFile input)
    {
        var members = ZipMembers.Of(input);
        unpacked.AddRange(members ?? []);
        return members ?? [input];
    }

    private (IReadOnlyList<T> Sinks, IReadOnlyList<Note> Notes) Fold<T>(
        Func<T> newSink, string? shownClaim, IProgress<double>? progress, CancellationToken cancellation)
        where T : IClaimSink
    {
        var findings = new Findings();
        var fold = new FileFold(this, findings) { ShownClaim = shownClaim };
        var sinks = fold.Run(newSink, progress, cancellation);
        RequireSound(findings);
        RequireNone([.. Reconciliation.Of(Files, findings), .. Reconciliation.OfTotals(Files, fold.Counts, mayBeCompleted: false)]);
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
