namespace Cyl.Host.Notes;

/// <summary>
/// The kinds of note. Results store these names, so none may change. docs/notes.md says what each means.
/// </summary>
internal enum NoteCode
{
    Other,

    // Reading the file
    SheetChosen,
    NearestTaken,
    CalendarConverted,
    SeriesFolded,
    SenseUnknown,
    LinesSkipped,
    HeaderGuessed,
    ColumnGuessed,
    UnusedCounts,
    UnitAssumed,
    DecimalMarkAssumed,
    MissingCode,
    DoubtfulValue,
    SummaryRow,
    CutShort,
    BadRows,
    VectorsScaled,
    MarkedRows,
    MergedCells,
    WildValue,
    LoneNegative,
    FrequencyTable,
    ClassesAssumed,
    SharesScaled,
    PositionsSetAside,
    TracksJoined,
    TracksLost,
    ZoneAssumed,

    // The rows
    LowValuesSetAside,
    CalmIgnored,
    OtherRows,
    RowsReordered,
    RepeatedTimes,
    TimeGaps,
    IrregularTimes,
    SortedRows,
    SerialCorrelation,
    CorrelationIgnored,
    FewTracks,
    FewEffectiveRows,
    CoarseRounding,
    RoundingMatters,
    RoundingFound,
    RoundingDoubted,
    Pile,
    SmallSample,

    // The fits
    ModelsTried,
    SearchCapped,
    NoMaximum,
    RegularMaximum,
    WeakComponent,
    WorkLimit,
    Interrupted,
    DropsOut,
    SharedZero,
    ParametersPassedOver,
    MassDoubted,
    NotTheMaximum,
    MassBelowZero,
    SamplerFailed,

    // Errors and tests
    OnEdge,
    NoStandardErrors,
    NoRobustErrors,
    NotIdentified,
    NotDetermined,
    SteepEffect,
    ParameterMeaning,
    NotSmooth,
    NotTested,
    NoChiSquareLaw,

    // Resampling
    BootstrapWithheld,
    ReplicatesLost,
    ResamplesLost,
    NoHeldOutScore,
    FoldsOfCounts,

    // The test of fit
    BadFit,
    DoubtfulFit,
    MemoryLeft,
    NoTestOfFit,
    NoTestOfFitOnSphere,
    TestOfFitRough,
}
