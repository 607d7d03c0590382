namespace Cyl.Host.Reading.Fields;

/// <summary>How a field is written. The kinds up to <see cref="Clock"/> carry a number.</summary>
internal enum FieldKind : byte
{
    /// <summary>A number without a decimal mark.</summary>
    Whole,

    /// <summary>A number whose point can only be a decimal mark.</summary>
    Point,

    /// <summary>Such as 1.234: read with a decimal point until the file shows otherwise.</summary>
    PointOrThousands,

    /// <summary>A number whose comma can only be a decimal mark.</summary>
    Comma,

    /// <summary>Such as 1,234: read with a decimal comma until the file shows otherwise.</summary>
    CommaOrThousands,

    /// <summary>A number with a degree sign.</summary>
    Degrees,

    /// <summary>A point of the compass, held in degrees.</summary>
    Compass,

    /// <summary>A time of day, held in hours.</summary>
    Clock,

    /// <summary>
    /// A range of values, such as 2-4. Only a value's column has it, and only where rows are taken as recorded.
    /// </summary>
    Range,

    /// <summary>A blank, or a word for a missing field.</summary>
    Missing,

    /// <summary>A word for a variable wind.</summary>
    Variable,

    /// <summary>A word for a calm.</summary>
    Calm,

    /// <summary>Anything else.</summary>
    Text,
}
