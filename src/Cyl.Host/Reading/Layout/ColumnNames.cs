using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>What the field's usual names say about a column.</summary>
internal static class ColumnNames
{
    private const string BearingWords = " direction directions dir dirn wd wdir winddir winddirection wdirection drct "
        + "dd ddd mwd bearing heading azimuth course cog richtung windrichtung richting windrichting vindriktning "
        + "vindretning direccion dirección direção direcao direzione wddir wnddir vane mdir pdir dirp dirm dmean dpeak "
        + "vmdr vped wavedir ";

    private const string AngleWords =
        " angle angles theta θ phi φ turn turning orientation aspect phase winkel angulo ángulo ";

    private const string RelativeWords = " turn turning change relative rel diff diffs difference differences "
        + "differenz delta δ ∆ minus bias error err offset deviation anomaly residual shift veer misalignment ";

    private const string SpeedWords = " speed speeds spd ws wspd wsp windspeed windspd sknt sped ff wv velocity vel "
        + "sog geschwindigkeit windgeschwindigkeit snelheid windsnelheid vindhastighet vitesse velocidad velocidade "
        + "velocità wdsp wndspd vindhastighed vindstyrke anem anemometer ";

    private const string SizeWords =
        " step steps steplength distance dist length height hs hm0 hsig swh wvht vhm0 magnitude weg ";

    private const string GustWords = " gust gusts gst wgst windgust böe böen boe boeen windböe windspitze rafale "
        + "rafales racha rachas rajada raffica windstoot puuska byvind vindkast ";

    private const string ExtremeWords = GustWords + "max maximum maxi máxima maxima mx minimum lull hi highest lowest "
        + "fastest fx fxx ";

    private const string FlagWords =
        " flag flags q qc qf qa qn qual quality ind indicator code status source valid validity ";

    private const string SpreadWords = " std stdev stddev stdv sd sdev sigma σ spread spreading spr sprd dspr variance "
        + "deviation dev standardabweichung ti turbulence ";

    private const string AsideWords = FlagWords + SpreadWords + "days date error err accuracy uncertainty "
        + "unit units samples ";

    // A height with one of these says where something is, and not how large.
    private const string PlaceWords = " above altitude elevation ellipsoid msl amsl asl agl geoid geopotential cloud "
        + "ceiling station sensor measurement instrument hub mast barometer gps flight layer mixing ";

    // These are in degrees, but do not go round the circle.
    private const string TiltWords = " pitch roll tilt zenith elevation inclination inflow ";

    private const string OtherQuantityWords = " temp temperature tair tmp rh humidity pressure pres baro rain rainfall "
        + "precip precipitation dew dewpoint radiation solar battery batt voltage visibility "
        + "altitude elevation period ";

    private const string MeanWords = " mean avg ave average ";

    private const string IndexWords = " id index idx no nr row record obs date time timestamp datetime datum year yy "
        + "yyyy yyyymmdd month mo day hour minute station stn unnamed ";
    private const string CountWords = " count counts freq frequency occurrences share percent probability prob ";

    /// <summary>A name by its letters and digits alone, in lower case.</summary>
    public static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool IsTime(string name) =>
        Has(name, " time timestamp datetime epoch unix zeit uhrzeit hhmm utc gmt ");

    /// <summary>Whether the name is one of the usual names of an angle.</summary>
    public static bool IsAngleName(string name) => (Has(name, BearingWords) || Has(name, AngleWords)) && !IsAside(name);

    /// <summary>
    /// Whether the name, or an angular unit in it, marks an angle. Positions on the globe do not count.
    /// </summary>
    public static bool IsAngle(string name) => IsAngleName(name)
        || (UnitNames.OfAngle(name) is AngleUnit.Degrees or AngleUnit.Radians && !IsLongitude(name) && !IsLatitude(name)
            && !IsAside(name) && !Has(name, TiltWords) && !Has(name, " day "));

    public static bool IsBearing(string name) => Has(name, BearingWords) && !IsRelative(name);

    /// <summary>Whether an angle is measured from another direction, as a turn or a difference is.</summary>
    public static bool IsRelative(string name) => Has(name, RelativeWords) || name is ['Δ' or '∆', ..];

    public static bool IsTurn(string name) => Has(name, " turn turning ta rel ");

    /// <summary>Whether the column says how the instrument or its carrier lay or moved.</summary>
    public static bool IsOfCarrier(string name) =>
        Has(name, " heading course cog sog yaw compass ship platform nacelle ");

    public static bool IsValue(string name) =>
        (Has(name, SpeedWords) || Has(name, SizeWords) || Has(name, GustWords) || IsAmong(name, " value "))
            && !IsAside(name) && !IsAngleName(name) && !Has(name, " sound ")
            && !(Has(name, " height ") && Has(name, PlaceWords));

    public static bool IsSpeed(string name) => Has(name, SpeedWords) || Has(name, GustWords) || HasSpeedUnit(name);

    /// <summary>Whether the name has a unit of speed, which marks a speed in any language.</summary>
    public static bool HasSpeedUnit(string name) =>
        !IsAside(name) && !IsEastward(name) && !IsNorthward(name) && !Has(name, " sound ")
            && (Has(name, " mph knots kts ")
                || Array.Exists(["M/S", "KM/H"], unit => Text.Loose(name).Contains(unit, StringComparison.Ordinal)));

    /// <summary>
    /// Whether the column holds gusts or extremes, which come second to a mean. The peak of a wave spectrum is neither.
    /// </summary>
    public static bool IsExtreme(string name) =>
        Has(name, ExtremeWords) || HasAffix(name, "max") || HasAffix(name, "gust")
            || (Has(name, " peak ") && (Has(name, " wind ") || IsSpeed(name))) || HasMinimum(name);

    /// <summary>Whether the column says something about another one: its quality, its spread or its unit.</summary>
    public static bool IsAside(string name) => Has(name, AsideWords) || IsSpread(name);

    public static bool IsFlag(string name) => Has(name, FlagWords) && Words(name) is not ["q" or "Q"];

    public static bool IsSpread(string name) => Has(name, SpreadWords) || HasAffix(name, "std");

    /// <summary>Whether the name is that of something which is surely neither a direction nor a speed.</summary>
    public static bool IsOtherQuantity(string name) =>
        Has(name, OtherQuantityWords) || IsAside(name) || IsLongitude(name) || IsLatitude(name);

    /// <summary>
    /// What was measured, and where: "wind 80" for both "Wind direction 80 (deg)" and "mean_wind_speed_80".
    /// </summary>
    public static string Subject(string name) => string.Join(' ', Words(name.Split('(', '[')[0]).Where(word =>
        !IsAmong(word, BearingWords + AngleWords + SpeedWords + SizeWords + MeanWords) && !UnitNames.IsUnit(word)))
        .ToLowerInvariant();

    public static bool IsIdentity(string name) =>
        Has(name, " id name animal individual bird tag ring band track station site plot group subject sample ");

    /// <summary>
    /// Whether the name is that of a coordinate in the plane, such as x, X (m), utm_x, x1_ or Easting.
    /// </summary>
    public static bool IsPosition(string name, string axis, string gridName) => Has(name, $" {gridName} ")
        || (Words(name) is var words
            && words.Exists(word => IsAmong(word, $" {axis} {axis}pos pos{axis} {axis}coord utm{axis} "))
            && !IsValue(name) && !IsAngle(name) && !HasSpeedUnit(name));

    public static bool IsIndex(string name) => Has(name, IndexWords);

    public static bool IsCount(string name) => Has(name, CountWords) || Words(name) is ["n" or "N", ..];

    public static bool IsEastward(string name) => Has(name, " u uo uwnd ugrd east eastward ve ") && !IsLongitude(name);

    public static bool IsNorthward(string name) =>
        Has(name, " v vo vwnd vgrd north northward vn ") && !IsLatitude(name);

    public static bool IsLongitude(string name) => Has(name, " lon long lng longitude ");

    public static bool IsLatitude(string name) => Has(name, " lat latitude ");

    public static bool IsDeclination(string name) => Has(name, " declination ");

    public static bool IsInclination(string name) => Has(name, " inclination ");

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
        bool startsWord = char.IsUpper(letter)
            && (char.IsLower(before) || (at + 1 < name.Length && char.IsLower(name[at + 1])));
        return char.IsDigit(before) ? char.IsDigit(letter) : char.IsLetter(letter) && letter != 'º' && !startsWord;
    }

    // Loggers run words together, as in WSmax, MAXSPEED and Hmax.
    private static bool HasAffix(string name, string affix)
    {
        for (int at = 0; (at = name.IndexOf(affix, at, StringComparison.OrdinalIgnoreCase)) >= 0; at++)
        {
            int end = at + affix.Length;
            if (at == 0 || end == name.Length || !char.IsLetter(name[at - 1]) || !char.IsLetter(name[end]))
                return !name.Contains("august", StringComparison.OrdinalIgnoreCase);
        }
        return false;
    }

    // After a number, as in "10 min mean", it is minutes.
    private static bool HasMinimum(string name)
    {
        int at = name.LastIndexOf("min", StringComparison.OrdinalIgnoreCase);
        return at >= 0 && (at + 3 == name.Length || !char.IsLower(name[at + 3]))
            && name.AsSpan(0, at).TrimEnd(" -") is not [.., (>= '0' and <= '9') or '/'] && !Has(name, MeanWords);
    }

    private static bool Has(string name, string list) =>
        IsAmong(name, list) || Words(name).Exists(word => IsAmong(word, list));
}
