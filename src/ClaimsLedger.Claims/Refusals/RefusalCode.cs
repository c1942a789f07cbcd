namespace ClaimsLedger.Claims;

/// <summary>The causes of a <see cref="RefusalException"/>. Programs rely on their names, in kebab case, so none is renamed.</summary>
internal enum RefusalCode
{
    // Analyses
    CannotRegrain, EmptyTriangle, ExposureNotBySegment, FinalisedOverReported, Hindsight, InvalidAssumption, InvalidAttribute,
    InvalidBasis, InvalidCount, InvalidSelection, InvalidSimulation, InvalidStateAttribute, InvalidTriangle, MissingExposure,
    MissingTriangle, NeedsClaims, NegativeCount, NegativePattern, NoAnnuities, NoAverageCost, NoCaseEstimates, NoClaims, NoClose,
    NoCounts, NoDates, NoDevelopment, NoFinalisations, NoFiniteResult, NoInception, NoOneMethod, NoReportingRate, NoSettlements,
    NoUsedExposure, NotConverged, NotMoney, NothingToTest, OtherMeasure, PriorTooNarrow, PriorTooWide, SeveralCurrencies,
    TailDoesNotDecay, TailTooFewPoints, TooLittleHistory, TooManyDegrees, TooManyGroups, TrianglesDiffer, UndefinedFactor,
    UnknownAssumption, UnknownAttribute, UnknownClaim, UnknownCurrency, UnknownMethod, UnknownSegment, UnsupportedView, ZeroFactor,

    // The reserve review
    AlreadyApproved, DraftChanged, InvalidApproval, InvalidPremium, InvalidWeights, LapsedJudgement, MissingLossRatio, MissingReason,
    NoSelection, OwnClose, UnfittedMethod, UnknownOrigin,

    // Triangle files
    InvalidPattern, InvalidRange, SeveralTriangles,

    // Files
    AmbiguousAmounts, AmbiguousColumn, AmbiguousDate, AmbiguousNumber, BadRow, BadRows, ConflictingExposure, DamagedFile, DifferentFile,
    EmptyFile, InvalidAge, InvalidFormat, InvalidMap, InvalidNumber, InvalidOrigin, InvalidUsage, LimitExceeded, MissingColumn,
    MissingIncrement, MissingLabel, NeedsExtractDate, RepeatedCell, SeveralSheets, UnevenPeriods, UnknownColumn, UnknownEncoding,
    UnknownField, UnknownFormat, UnknownSheet, UnreadableFile,

    // Real claim files
    BeforeHistory, DoesNotTie, NoPayments, Restates, UnknownCostType, UnreadColumn,

    // The ledger
    AlreadyClosed, BasisChanged, InvalidBridge, InvalidClose, InvalidKeyName, InvalidKnownAt, InvalidLedger, InvalidReason, KeyExists,
    MonthNotOver, NewerLedger, NoLedger, UnknownClose, UnknownKey, UnknownMessage, UnknownTimeZone,

    // Serving and the command line
    BatchTooLarge, BodyTooLarge, Duplicate, FileTooLarge, InvalidBody, InvalidBus, InvalidCertificate, InvalidKey, InvalidParameter,
    InvalidUrls, LedgerInUse, MalformedJson, RejectedAgain, RoleTooLow, TooManyRows, UnknownParameter, UnsupportedEncoding,
}
