using OxyPlot;

namespace Cyl.Reports.Drawing;

/// <summary>A line's look. Dashes are lengths in pixels, on and off.</summary>
internal sealed record Pen(OxyColor Colour, double Width = 1.4, double[]? Dashes = null);

/// <summary>
/// Colours of Okabe and Ito, which colour-blind readers can tell apart. Each line also has its own dashes, for print in
/// grey.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Ink = Grey(0x22), Faint = Grey(0xE2), Muted = Grey(0x66), Bars = Grey(0xD4);
    public static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2);
    public static readonly OxyColor Vermilion = OxyColor.FromRgb(0xD5, 0x5E, 0x00);

    /// <summary>A blue that stands out from every shade of the data, in grey too.</summary>
    public static readonly OxyColor Deep = OxyColor.FromRgb(0x00, 0x4C, 0x99);

    public static IReadOnlyList<Pen> Pens { get; } =
    [
        new(Blue, 2.2),
        new(Vermilion, 1.5, [6, 3]),
        new(OxyColor.FromRgb(0x00, 0x9E, 0x73), 1.5, [1.5, 2]),
        new(Ink, 1, [8, 2.5, 1.5, 2.5]),
        new(OxyColor.FromRgb(0xCC, 0x79, 0xA7), 1.4, [3.5, 2]),
        new(OxyColor.FromRgb(0xE6, 0x9F, 0x00), 1),
    ];

    // The first four also differ in lightness, for print in grey. The four after Okabe and Ito's seven are from Tol's
    // muted scheme.
    private static readonly OxyColor[] states = Colours(0x0072B2, 0xE69F00, 0x222222, 0xCC79A7, 0x009E73, 0x56B4E9,
        0xD55E00, 0x999933, 0x332288, 0x882255, 0x44AA99, 0x999999);

    /// <summary>Steps of viridis (van der Walt and Smith), which grows lighter all the way.</summary>
    public static IReadOnlyList<OxyColor> Rising { get; } =
        Colours(0x440154, 0x443983, 0x31688E, 0x21918C, 0x35B779, 0x90D743, 0xFDE725);

    /// <summary>
    /// Steps of twilight (Bechtold), which goes round by lightness and from blue to red, and so suits angles.
    /// </summary>
    public static IReadOnlyList<OxyColor> Cyclic { get; } =
        Colours(0xE2D9E2, 0x95B5C7, 0x6276BA, 0x592A8F, 0x2F1436, 0x741E4F, 0xB25652, 0xCCA389);

    /// <summary>The colour of a component or a state, counted from 0.</summary>
    public static OxyColor OfState(int state) => states[state % states.Length];

    public static OxyColor Grey(byte level) => OxyColor.FromRgb(level, level, level);

    /// <summary>From white at 0 to dark blue at 1, darker all the way. White text reads on it from 0.55.</summary>
    public static OxyColor Ramp(double share) =>
        OxyColor.Interpolate(OxyColors.White, OxyColor.FromRgb(0x00, 0x45, 0x7A), Math.Clamp(share, 0, 1));

    private static OxyColor[] Colours(params uint[] codes) =>
        Array.ConvertAll(codes, rgb => OxyColor.FromUInt32(0xFF000000 | rgb));
}
