using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Formats;

/// <summary>Text, figures and symbols that pdfLaTeX sets with no package and its default fonts.</summary>
internal static class LatexText
{
    private const string Accented =
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
        + "ĀāĂăĆćČčĎďĒēĖėĚěĞğİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŹźŻżŽž";
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

    private static readonly string[] greekNames = ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu "
        + "nu xi pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega")
        .Split(' ');

    /// <summary>Any text. A character that the default fonts lack appears as its code point.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder();
        int run = 0;
        foreach (Rune letter in Text.Printable(text).EnumerateRunes())
        {
            // Two hyphens would join into a dash, and a long path must be able to break.
            run = letter.Value == ' ' ? 0 : run + 1;
            escaped.Append(letter.Value == '-' && escaped.Length > 0 && escaped[^1] == '-' ? "{}"
                : run > 16 && run % 4 == 0 ? @"\allowbreak{}"
                : "");
            escaped.Append(Escape(letter));
        }
        return escaped.ToString();
    }

    /// <summary>A number that Cyl wrote, with true minus signs and powers of ten.</summary>
    public static string Figure(string figure) => string.Concat(Numbers.Powers(figure).Select(part =>
        string.Concat(part.Text.EnumerateRunes().Select(letter => letter.Value == '-' ? "$-$" : Escape(letter)))
            .Replace("inf", @"$\infty$", StringComparison.Ordinal)
        + (part.Power is null ? "" : $@"${{\times}}10^{{{part.Power}}}$"))).Replace("$$", "", StringComparison.Ordinal);

    /// <summary>
    /// A parameter's name as mathematics if it is a letter, Greek or Latin, with or without a number; otherwise as
    /// text.
    /// </summary>
    public static string Symbol(string name, bool isEstimate = false)
    {
        string stem = name.TrimEnd("0123456789".ToCharArray()), index = name[stem.Length..];
        stem = index == "" ? stem : stem.TrimEnd('_');
        string? letter = greekNames.Contains(stem) ? "\\" + stem
            : stem is [var only] && char.IsAsciiLetter(only) ? stem
            : null;
        return letter is null
            ? Escape(name)
            : $"${(isEstimate ? $@"\hat{{{letter}}}" : letter)}{(index == "" ? "" : $"_{{{index}}}")}$";
    }

    /// <summary>Words such as "alpha = 1, lambda = 0", with each parameter set as a <see cref="Symbol"/>.</summary>
    public static string Formula(string text) =>
        string.Join(' ', text.Split(' ').Select(word => word.EndsWith(',') ? Symbol(word[..^1]) + "," : Symbol(word)));

    private static string Escape(Rune letter) => letter.Value switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => "\\" + letter,
        '[' or ']' or '*' => $"{{{letter}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => @"\texttt{\char34}",
        '`' => @"\textasciigrave{}",
        '°' => @"\ensuremath{^\circ}",
        'µ' => @"\ensuremath{\mu}",
        '²' => @"\ensuremath{^2}",
        '³' => @"\ensuremath{^3}",
        '±' => @"\ensuremath{\pm}",
        '×' => @"\ensuremath{\times}",
        '·' => @"\ensuremath{\cdot}",
        '−' => @"\ensuremath{-}",
        '†' => @"\ensuremath{\dagger}",
        '‡' => @"\ensuremath{\ddagger}",
        '…' => @"\dots{}",
        '–' or '—' or '‘' or '’' or '“' or '”' or < 128 => letter.ToString(),
        < 0x10000 when Accented.Contains((char)letter.Value, StringComparison.Ordinal) => letter.ToString(),
        < 0x10000 when GreekLetters.IndexOf((char)letter.Value, StringComparison.Ordinal) is >= 0 and var index =>
            $@"\ensuremath{{\{greekNames[index]}}}",
        _ => Text.Invariant($"{{[}}U+{letter.Value:X4}{{]}}"),
    };
}
