using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>A variable that marks some elements of another as bad.</summary>
/// <param name="Column">The flags.</param>
/// <param name="BadValues">Those that mean bad.</param>
/// <param name="BadBits">Or, for flags that are sets of bits, those that do.</param>
internal sealed record QualityFlag(CfColumn Column, double[] BadValues, long BadBits)
{
    private const string BadWords =
        " bad fail failed failure invalid erroneous error wrong rejected suspect questionable doubtful missing ";

    private static readonly string[] Suffixes =
        ["_qc", "_quality_control", "_quality_flag", "_qc_flag", "_flag", "_qc_agg", "_qartod_aggregate"];

    // Bad but perhaps correctable, bad, and missing, in the tables of OceanSITES, Argo, SeaDataNet and QARTOD alike.
    private static readonly double[] UsualBad = [3, 4, 9];

    /// <summary>Those that <c>ancillary_variables</c> names, and those with the usual suffixes.</summary>
    public static QualityFlag[] Of(CfColumn data, CfColumns columns) =>
    [
        .. from column in columns.All
           let hasSuffix = Array.Exists(
               Suffixes, suffix => column.Name.Equals(data.Name + suffix, StringComparison.OrdinalIgnoreCase))
           where (hasSuffix || data.Variable.Words("ancillary_variables").Contains(column.Name))
               && column.Dimensions.All(data.Dimensions.Contains)
           let flag = Read(column, hasSuffix || ColumnNames.IsFlag(column.Name))
           where flag.BadValues.Length > 0 || flag.BadBits != 0
           select flag,
    ];

    public bool MarksBad(double flag) => BadValues.AsSpan().Contains(flag) || (flag > 0 && ((long)flag & BadBits) != 0);

    private static QualityFlag Read(CfColumn column, bool isNamedAsFlag)
    {
        string[] meanings = column.Variable.Words("flag_meanings");
        string[] assessments = column.Variable.Words("flag_assessments");
        double[] Bad(string attribute) =>
        [
            .. column.Variable
                .Numbers(attribute)
                .Zip(assessments.Length > 0 ? assessments : meanings)
                .Where(pair => ColumnNames.Words(pair.Second) is var words
                    && words.Exists(word => ColumnNames.IsAmong(word, BadWords))
                    && !words.Exists(word => ColumnNames.IsAmong(word, " no not ")))
                .Select(pair => pair.First),
        ];
        if (meanings.Length == 0)
            return new QualityFlag(
                column, isNamedAsFlag && !column.Name.StartsWith("qc_", StringComparison.Ordinal) ? UsualBad : [], 0);
        return column.Variable.Attributes.ContainsKey("flag_values")
            ? new QualityFlag(column, Bad("flag_values"), 0)
            : new QualityFlag(column, [], Bad("flag_masks").Aggregate(0L, (bits, mask) => bits | (long)mask));
    }
}
