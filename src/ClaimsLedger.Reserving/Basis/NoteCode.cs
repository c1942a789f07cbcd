namespace ClaimsLedger.Reserving;

/// <summary>The kinds of <see cref="Note"/>. Programs rely on their names, in kebab case, so none is renamed.</summary>
internal enum NoteCode
{
    // Analyses
    AliasedTerm, AssumedFactor, AtCaseEstimates, BookTakenOn, ByOrigin, CededAlone, ChainedUpdating, ClaimsAtCaseEstimates, ClosedLater,
    DiffersFromClose, Earned, EarnedBelowPaid, ExposureAsGiven, ExposureCarried, ExposureWithoutClaims, FinalisedOverReported, FixedTail,
    HeavyTail, Held, ImplausibleFinalisations, InClaims, LateMisfit, MissingLatest, NegativeAge, NegativeCell, NegativeFinalisations,
    NegativeFitted, NegativeIncrement, NegativeIncurred, NegativeLambda, NegativeReports, NetOfReinsurance, NoAmounts, NoBridge, NoClaims,
    NoCorrection, NoError, NoFutureInflation, NoIbnr, NoLaterEvents, NoParetoTail, NoRecentClaims, NoReserve, NoResidual, NoResiduals,
    NoRunoff, NoSettlementRate, NoSigma, NoStandardError, NoSuchCatastrophe, NoSuchLink, NoTail, NoTreaty, NotAnnuities, NotConverged,
    NothingPaid, NothingToDevelop, OtherMeasure, PaidWithoutFinalisations, PartFitted, PartMonth, PartOrigin, PartPeriod, PooledLevels,
    PriorBinds, ProbabilityOutOfRange, Restated, Revalued, RolledForward, RunningOrigin, ScaledPercentile, SelectedMethod, ShortHistory,
    ShorterPeriod, SigmaCopied, SigmaPoorFit, SteepTrend, TailHorizon, TailPoints, ThinData, TooLittleRunOff, TreatyOrigins,
    UltimateBelowReported, UnboundedTerm, UnexpiredRisk, UnitLossRatio, UnlikeClaims, UnobservedAge, Unstable, UnstableBootstrap,
    UnstableMoments, UntestedCells, UnusedAssumption, WholeOrigin, YearEnd, ZeroCell, ZeroLatest, ZeroSigma,

    // The reserve review
    BelowPaid, DiffersFromLive, IncompleteMonth, JudgementsCarried, LapsedJudgement, MissingPremium, NoIndication, NoOtherSide,
    Overridden, PremiumAssumed, ScaledError,

    // What the claims department did
    CaseAdequacy, Catastrophe, DormantClaims, Frequency, LargeClaims, MethodsDiffer, NoDiagnosis, NoFindings,
    ReportingDelay, SettlementSpeed, Severity,

    // Triangle methods
    AssumedExposure, DoubtfulLossRatio, DoubtfulTail, FactorsPastLastAge, InfluentialLink, MethodsPart, PaidAlone, PremiumUnused,
    SparseTriangle, SummedToYears, UntestedGrain, WindowWidened,

    // Triangle files
    IncurredBelowPaid, OtherTriangles, OverlappingSegments, PartDiagonal, PriorRow, Rearranged, SubtotalSegment, TitleDiffers,

    // Files
    AbsentIncrement, AbsentOrigin, AsOfMoved, AssumedDates, AssumedDecimalMark, AssumedEncoding, AssumedErodes, AssumedSheet, BadRows,
    ClosedWithOutstanding, ClosingRemarks, Corrected, DashAsZero, DroppedOut, FileReading, FullSquare, LooksCumulative,
    LooksIncremental, MissingAmount, MissingSegment, NewestFirst, NoPaidDevelopment, NotCorrected, NumberedClaims, OutstandingBelowZero,
    RowsLeftOut, SegmentDiffers, SimilarSegments, SummedIncrements, TitleRows, TotalRows, TriangleReading, UndatedClosing,
    UnusedColumns, ZerosAsFuture,

    // Real claim files
    BetweenExtracts, ConvertedZone, GroupHeadings, HiddenRows, HistoryFrom, IncompleteOrigins, KeptWhole, OpeningBalances, RepeatedRows,
    ReportedAfterExtract, ShorterGrain, StrayOrigin, TitleDate, UnreadMoney, UntypedMoney, UnusedOption, YearsOnly,

    // The history of a review
    LaterPremium, ReplacedJudgement,

    // The ledger
    CalculationFailed, LedgerUnavailable, ProjectionLagging, ProjectionPaused, Recalculating, Stale, TooSlow,

    // The check of the live sums
    SumsDiffer,
}
