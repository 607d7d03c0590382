using System.Text;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;

namespace Cyl.Host.Reading.Layout;

/// <summary>A field that is looked at to work out the layout of a table.</summary>
internal sealed class SampleField
{
    public SampleField(string text)
    {
        Text = text.Trim();
        Kind = Parse(Text, out double number);
        if (Kind == FieldKind.Text
            && Text.Length is > 1 and < 40
            && Text.Length - Text.AsSpan().TrimStart("0123456789+-., \u00A0\u202F").Length is > 0 and int end
            && UnitNames.IsUnit(Text[end..])
            && Parse(Text[..end].TrimEnd(), out number) is < FieldKind.Degrees and var kind)
            (Kind, Suffix) = (kind, Text[end..]);
        Number = number;
    }

    public static SampleField Blank { get; } = new("");

    public string Text { get; }

    public FieldKind Kind { get; private init; }

    public double Number { get; }

    /// <summary>The unit after the number, as in "5 mph".</summary>
    public string? Suffix { get; }

    public bool IsBlank => Text.Length == 0;

    public bool IsNumber => Kind <= FieldKind.Degrees;

    /// <summary>Whether it is a number, a compass point or a time.</summary>
    public bool IsDatum => Kind <= FieldKind.Clock;

    /// <summary>Whether it is text that could name a column, which a mistyped number such as 3B could not.</summary>
    public bool IsWord => Kind == FieldKind.Text
        && (!char.IsAsciiDigit(Text.TrimStart('-', '+', '.', '<', '>').FirstOrDefault())
            || Text.Count(char.IsLetter) > 2);

    /// <summary>Whether it starts as a date in figures does, such as 2024-03-01 or 1/3/24.</summary>
    public bool IsDate => Text is [>= '0' and <= '9', ..] && Text.AsSpan().ContainsAny("-/.") && !IsNumber
        && Text.Count(char.IsAsciiDigit) >= 4;

    public SampleField AsText() => new(Text) { Kind = FieldKind.Text };

    private static FieldKind Parse(string text, out double number)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        FieldKind kind = NumberParser.Parse(bytes, out number);
        return kind == FieldKind.Text ? FieldParser.Parse(bytes, out number) : kind;
    }
}

/// <summary>A line as text, before its separator is known.</summary>
internal sealed class SampleLine
{
    /// <summary>Without a <paramref name="rule"/>, the line is no comment.</summary>
    public SampleLine(string text, int number, int offset, CommentRule? rule)
    {
        (Number, Offset) = (number, offset);
        IsComment = rule is not null && CommentRule.IsMarked(text) && rule.IsComment(text, number);
        // Spaces take the place of the marks, so that a commented header stays aligned with its columns.
        Text = IsComment ? CommentRule.WithoutMark(text).PadLeft(text.Length) : text;
        IsBlankOrRule = Text.AsSpan().Trim(" \t,;|\u001E\u001F\"\0\u001A\f\u00A0").IsEmpty
            || (Text.AsSpan().Trim(" \t,;|\u001F-=_+:*").IsEmpty && Text.AsSpan().Trim(" \t,;|\u001F").Length > 4);
    }

    public string Text { get; }

    public int Number { get; }

    /// <summary>Where the line starts in the bytes of the text.</summary>
    public int Offset { get; }

    public bool IsComment { get; }

    public bool IsBlankOrRule { get; }

    /// <summary>The fields between separators. A space stands for any run of spaces and tabs.</summary>
    public SampleField[] Split(char separator)
    {
        string[] fields = separator == ' ' ? [.. Words().Select(word => Text[word[0]..word[1]])]
            : separator != RecordStream.Separator && Text.Contains('"') ? QuotedText.Split(Text, separator)
            : Text.Split(separator);
        return Array.ConvertAll(fields, field => field.Length == 0 ? SampleField.Blank : new SampleField(field));
    }

    /// <summary>The start and end of each word or quoted phrase.</summary>
    public List<int[]> Words()
    {
        List<int[]> words = [];
        for (int at = 0; at < Text.Length; at++)
        {
            if (Text[at] is ' ' or '\t')
                continue;
            int close = Text[at] == '"' ? Text.IndexOf('"', at + 1) : -1;
            int length = Text.AsSpan(at).IndexOfAny(' ', '\t');
            words.Add(close > 0 ? [at + 1, close] : [at, length < 0 ? Text.Length : at + length]);
            at = words[^1][1];
        }
        return words;
    }
}
