using System.Buffers;
using System.Text;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Samples;

namespace Cyl.Host.Reading.Tables;

/// <summary>What a row or a column of a frequency table holds.</summary>
internal enum LabelRole
{
    /// <summary>A sector or a class.</summary>
    Data,
    Calm,
    Variable,
    Missing,

    /// <summary>Sums of other cells. Numbers without a heading must be those too.</summary>
    Total,

    /// <summary>Means and other figures that count nothing.</summary>
    Statistic,
    Unknown,
}

/// <summary>
/// The heading of a row or a column, read in every way that it could be meant: 0-30 may be a sector or a class.
/// </summary>
internal sealed class TableLabel
{
    private const string TotalWords =
        " total totals subtotal sum all overall omni omnidirectional gesamt summe totaal totale σ ";
    private const string CalmWords = " calm calms clm calme calmes calma calmas windstille windstil ";
    private const string VariableWords = " variable vrb var vrbl umlaufend ";
    private const string MissingWords = " missing incomplete invalid ";
    private const string StatisticWords =
        " mean average avg median max maximum min minimum std sd cumulative cum weibull exceedance ";
    private const string ShareWords = " percent percentage percentages pct frequency freq share ";
    private const int LongestLabel = 64;

    private static readonly string[] Links = ["to", "..", "-", ";", ","];
    private static readonly SearchValues<char> AsideOpeners = SearchValues.Create("([<≤>≥");

    public TableLabel(string text, DecimalMark? mark, ForeignCompass? foreign = null)
    {
        Text = text.Trim();
        Number = NumberIn(Text, mark);
        if (IsNumber)
            return;
        string plain = Text.Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u2014', '-').Replace('\u00A0', ' ');
        Role = plain.Length > LongestLabel ? LabelRole.Unknown : RoleByWords(plain);
        if (plain.Length > LongestLabel || Role is not (LabelRole.Unknown or LabelRole.Calm))
            return;
        plain = WithoutUnit(plain);

        // A name may go with the numbers, as in "Light (1-3)", "N (349-11)" and "Calm <0.5".
        int aside = plain.AsSpan().IndexOfAny(AsideOpeners);
        bool Reads(string text) => Read(text, mark, foreign);
        bool isRead = Reads(plain)
            || (aside > 0 && (Reads(plain[..aside].Trim()) || Reads(plain[aside..].Trim('(', ')', '[', ']', ' '))));
        if (isRead && Role == LabelRole.Unknown)
            Role = LabelRole.Data;
    }

    public string Text { get; }

    public LabelRole Role { get; } = LabelRole.Data;

    /// <summary>NaN unless the label is one number.</summary>
    public double Number { get; private set; }

    /// <summary>In degrees; NaN unless the label is a point of the compass.</summary>
    public double Compass { get; private set; } = double.NaN;

    public Interval? Range { get; private set; }

    /// <summary>Two numbers in the order in which they stand, since an arc may pass through north: 345-15.</summary>
    public Interval? Arc { get; private set; }

    public string? Unit { get; private set; }

    public bool IsNumber => !double.IsNaN(Number);

    public bool IsCompass => !double.IsNaN(Compass);

    public bool SaysShare => Text.Contains('%') || Has(Text, ShareWords);

    /// <summary>Whether the text has a word of a list that has a space on both sides of each entry.</summary>
    public static bool Has(string text, string words) =>
        ColumnNames.Words(text).Exists(word => ColumnNames.IsAmong(word, words));

    public static bool NamesCalms(string text) => Has(text, CalmWords);

    private static LabelRole RoleByWords(string text)
    {
        if (text.Length == 0)
            return LabelRole.Total;
        List<string> words = ColumnNames.Words(text).FindAll(word => !char.IsAsciiDigit(word[0]));
        bool Says(string list) => words.Exists(word => ColumnNames.IsAmong(word, list));
        if (Says(StatisticWords))
            return LabelRole.Statistic;
        if (Says(TotalWords) && !(Says(CalmWords) && words.Count == 2))
            return LabelRole.Total;
        if (Says(CalmWords))
            return LabelRole.Calm;
        if (Says(VariableWords))
            return LabelRole.Variable;
        if (Says(MissingWords))
            return LabelRole.Missing;
        return text is "%" or "(%)" || Says(ShareWords) ? LabelRole.Statistic : LabelRole.Unknown;
    }

    private static double NumberIn(string text, DecimalMark? mark)
    {
        FieldKind kind = NumberParser.Parse(Encoding.UTF8.GetBytes(text.Trim()), out double number);
        return kind == FieldKind.Text ? double.NaN : NumberParser.Under(mark, kind, number);
    }

    private static Interval? ArcIn(string text, DecimalMark? mark)
    {
        bool isBracketed = text is ['(' or '[', .., ')' or ']'];
        text = isBracketed ? text[1..^1] : text;
        foreach (string link in Links)
        {
            int at = text.Length < 2 || (link == "," && !isBracketed)
                ? -1
                : text.IndexOf(link, 1, StringComparison.Ordinal);
            if (at < 0)
                continue;
            var arc = new Interval(
                NumberIn(text[..at], mark), NumberIn(text[(at + link.Length)..].TrimStart(' ', '<'), mark));
            return double.IsNaN(arc.Width) ? null : arc;
        }
        return null;
    }

    // Besides what a value's cell may hold: "2 < U <= 4", ">= 2 and < 4", "[2 : 4)", "2.0  3.9", ">2-4", "12-" and
    // "12-inf".
    private static string AsRange(string text)
    {
        if (text is ['(' or '[', .., ')' or ']'])
            return text.Replace(':', ';');
        string[] words = text.Split([' ', '>', '≥', '<', '≤', '='], StringSplitOptions.RemoveEmptyEntries);
        if (text[0] is '>' or '≥' && words is [string from, "and" or "&", string to]
            && text.AsSpan().ContainsAny('<', '≤'))
            return $"{from}-{to}";
        if (char.IsAsciiDigit(text[0]) && words is [string lower, [>= '0' and <= '9', ..] upper])
            return $"{lower}-{upper}";
        string[] parts =
            text.Split(['<', '≤', '='], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (parts.Length == 3 && char.IsLetter(parts[1][0]))
            return $"{parts[0]}-{parts[2]}";
        if (text is ['>' or '≥', ..] && text.TrimStart('>', '≥', '=', ' ') is { Length: > 1 } rest
            && rest.IndexOf('-', 1) > 0)
            return rest;
        int dash = text.LastIndexOf('-');
        return dash > 0 && text[(dash + 1)..].Trim().ToUpperInvariant() is "" or "INF" or "∞"
            ? $"{text[..dash]}+"
            : text;
    }

    private bool Read(string text, DecimalMark? mark, ForeignCompass? foreign)
    {
        if (text.Length == 0)
            return false;
        Number = NumberIn(text, mark);
        if (IsNumber)
            return true;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        if (FieldParser.Parse(bytes, out double degrees) == FieldKind.Compass
            || foreign?.Parse(bytes, out degrees) == FieldKind.Compass)
            Compass = degrees;
        text = AsRange(text);
        Range = RangeParser.Parse(text, mark);
        Arc = ArcIn(text, mark);
        return IsCompass || Range is not null || Arc is not null;
    }

    private string WithoutUnit(string text)
    {
        text = text.Replace("°", "", StringComparison.Ordinal).Replace("º", "", StringComparison.Ordinal);
        for (int at = text.AsSpan().IndexOfAnyInRange('0', '9') + 1; at > 0 && at < text.Length; at++)
        {
            if (!char.IsLetter(text[at]) || char.IsLetter(text[at - 1]))
                continue;
            int length = text.AsSpan(at).IndexOfAny(" +)]");
            string rest = text[at..].TrimEnd(')', ']', '+', ' ');
            string word = length < 0 || UnitNames.IsUnit(rest) ? rest : text.Substring(at, length);
            if (!UnitNames.IsUnit(word))
                continue;
            Unit = word;
            foreach (string spelling in new[] { $"({word})", $"[{word}]", word })
                text = text[..(at - 1)] + text[(at - 1)..].Replace(spelling, "", StringComparison.Ordinal).PadRight(1);
            break;
        }
        return text.Trim();
    }
}
