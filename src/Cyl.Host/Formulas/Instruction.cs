using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Formulas;

/// <summary>
/// What an instruction does to a block of rows. Capitals are registers, and small letters are scalars.
/// </summary>
internal enum Kernel
{
    /// <summary>The column at Index.</summary>
    Load,

    /// <summary>The rows' values of the parameter at Index.</summary>
    Parameter,

    /// <summary>An author's function of its sources, row by row. It fills Index registers.</summary>
    Call,

    /// <summary>The result at Index of an earlier call.</summary>
    ResultOfCall,

    /// <summary>a X + b.</summary>
    Affine,

    /// <summary>a X + b Y.</summary>
    Combine,
    Multiply,

    /// <summary>Function of X.</summary>
    Apply,
    LogAddExp,

    /// <summary>The derivative of order Index, at the offset X and the concentration Y.</summary>
    VonMisesCdf,

    /// <summary>Y where X is above zero, and Z elsewhere.</summary>
    Choose,

    /// <summary>Adds the weighted sum of X Y to the total at Index.</summary>
    Sum,

    /// <summary>Copies X to the output at Index.</summary>
    Store,
}

/// <summary>One step of a <see cref="BlockProgram"/>.</summary>
internal sealed class Instruction(Kernel kernel)
{
    public readonly Kernel Kernel = kernel;

    /// <summary>The steps whose results it reads as X, Y and Z; null for a register of ones.</summary>
    public Instruction?[] Sources { get; init; } = [];

    /// <summary>The nodes that give a and b.</summary>
    public Node[] Scalars { get; init; } = [];

    public Function? Function { get; init; }

    public Call? Call { get; init; }

    /// <summary>The call whose result it takes.</summary>
    public Instruction? Origin { get; init; }

    public int Index { get; set; }

    // Registers, and slots of the scalars, once the whole program is known.
    public int Result, X, Y, Z, A, B;

    /// <summary>The last step that reads its result, after which its register is free.</summary>
    public Instruction? LastReader;
}
