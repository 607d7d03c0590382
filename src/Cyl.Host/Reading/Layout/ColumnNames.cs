namespace Cyl.Host;

/// <summary>What the field's usual names say about a column.</summary>
internal static class ColumnNames
{
    private const string BearingWords =
        " direction directions dir dirn wd wdir winddir winddirection wdirection drct dd ddd mwd bearing heading azimuth course cog"
        + " richtung windrichtung richting windrichting vindriktning vindretning direccion dirección direção direzione wddir wnddir ";

    private const string AngleWords = " angle angles theta θ phi φ turn turning orientation aspect phase winkel angulo ángulo ";

    private const string ValueWords =
        " speed speeds spd ws wspd wsp windspeed windspd sknt sped ff wv velocity vel sog step steps steplength distance dist length"
        + " height hs hm0 swh wvht magnitude geschwindigkeit windgeschwindigkeit snelheid windsnelheid vindhastighet vitesse velocidad"
        + " velocidade velocità weg wdsp wndspd vindhastighed vindstyrke ";

    private const string ExtremeWords = " gust gusts gst max min maximum minimum peak ";
    private const string AsideWords =
        " days date flag flags qc quality code status source std stdev stddev sd sigma error err accuracy uncertainty unit units ";
    private const string IndexWords =
        " id index idx no nr row record obs date time timestamp datetime datum year yy yyyy yyyymmdd month mo day hour minute station"
        + " stn unnamed ";
    private const string CountWords = " count counts freq frequency occurrences ";

    /// <summary>The form in which names are compared when none matches exactly: without case or spaces.</summary>
    public static string Loose(string name) => string.Concat(name.Split((char[]?)null)).ToUpperInvariant();

    /// <summary>Whether the name is one of the usual names of an angle.</summary>
    public static bool IsAngleName(string name) => (Has(name, BearingWords) || Has(name, AngleWords)) && !Has(name, AsideWords);

    /// <summary>Whether the name, or an angular unit in it, marks an angle. Positions on the globe do not count.</summary>
    public static bool IsAngle(string name) => IsAngleName(name)
        || (UnitNames.OfAngle(name) is AngleUnit.Degrees or AngleUnit.Radians && !IsLongitude(name) && !IsLatitude(name)
            && !Has(name, AsideWords + "day "));

    public static bool IsBearing(string name) => Has(name, BearingWords) && !IsRelative(name);

    public static bool IsRelative(string name) => Has(name, " turn turning change relative ");

    public static bool IsSpeed(string name) => Has(name, " speed ws ") || HasSpeedUnit(name);

    public static bool IsIdentity(string name) => Has(name, " id animal ");

    public static bool IsValue(string name) =>
        (Has(name, ValueWords) || Has(name, " gust gst ") || IsAmong(name, " value ")) && !Has(name, AsideWords) && !IsAngleName(name);

    /// <summary>Whether the name has a unit of speed, which marks a speed in any language.</summary>
    public static bool HasSpeedUnit(string name) => !Has(name, AsideWords) && !IsEastward(name) && !IsNorthward(name)
        && (Has(name, " mph knots kts ") || Array.Exists(["M/S", "KM/H"], unit => Loose(name).Contains(unit, StringComparison.Ordinal)));

    /// <summary>Whether the column holds gusts or extremes, which come second to a plain speed.</summary>
    public static bool IsExtreme(string name) => Has(name, ExtremeWords);

    public static bool IsIndex(string name) => Has(name, IndexWords);

    public static bool IsCount(string name) => Has(name, CountWords) || Words(name) is ["n" or "N", ..];

    public static bool IsEastward(string name) => Has(name, " u uo uwnd ugrd east eastward ve ") && !IsLongitude(name);

    public static bool IsNorthward(string name) => Has(name, " v vo vwnd vgrd north northward vn ") && !IsLatitude(name);

    public static bool IsLongitude(string name) => Has(name, " lon long lng longitude ");

    public static bool IsLatitude(string name) => Has(name, " lat latitude ");

    /// <summary>Whether a word is in a list that has a space on both sides of each entry.</summary>
    public static bool IsAmong(string word, string list) =>
        word.Length > 0 && list.Contains($" {word.ToLowerInvariant()} ", StringComparison.Ordinal);

    /// <summary>"WindDir9am (°)" has the words Wind, Dir, 9, am and °.</summary>
    public static List<string> Words(string name)
    {
        List<string> words = [];
        for (int start = 0, end; start < name.Length; start = end)
        {
            end = start + 1;
            if (char.IsLetterOrDigit(name[start]) && name[start] != 'º')
            {
                while (end < name.Length && Continues(name, end))
                    end++;
            }
            else if (name[start] is not ('°' or 'º'))
            {
                continue;
            }
            words.Add(name[start..end]);
        }
        return words;
    }

    private static bool Continues(string name, int at)
    {
        char before = name[at - 1], letter = name[at];
        bool startsWord = char.IsUpper(letter) && (char.IsLower(before) || (at + 1 < name.Length && char.IsLower(name[at + 1])));
        return char.IsDigit(before) ? char.IsDigit(letter) : char.IsLetter(letter) && letter != 'º' && !startsWord;
    }

    private static bool Has(string name, string list) => IsAmong(name, list) || Words(name).Exists(word => IsAmong(word, list));
}
