using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using MathNet.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Cyl.Host.Plugins;

/// <summary>Compiles one C# file against .NET, the contract, Cyl.Numerics and Math.NET.</summary>
internal static class SourceCompiler
{
    private const int MaxErrors = 5;

    // As in a project with ImplicitUsings, so that a file can move into one unchanged.
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(file => file.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Union([typeof(IModel).Assembly.Location, typeof(Special).Assembly.Location,
                typeof(SpecialFunctions).Assembly.Location])
            .Select(file => MetadataReference.CreateFromFile(file)),
    ];

    /// <summary>The assembly, with the line numbers that a failed check quotes.</summary>
    /// <exception cref="InputException">
    /// The text does not compile. The message has a line for each of the first errors.
    /// </exception>
    public static byte[] Compile(string text, string fileName, string assemblyName)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, allowUnsafe: true,
            deterministic: true, nullableContextOptions: NullableContextOptions.Enable);
        SyntaxTree[] trees =
        [
            CSharpSyntaxTree.ParseText(text, path: fileName, encoding: Encoding.UTF8),
            CSharpSyntaxTree.ParseText(Usings, encoding: Encoding.UTF8),
        ];
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create(assemblyName, trees, References, options)
            .Emit(image, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded));
        if (result.Success)
            return image.ToArray();

        Diagnostic[] errors = [.. result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)
            .OrderBy(error => error.Location.SourceSpan.Start)];
        string rest = errors.Length > MaxErrors ? $"\n  and {Text.Count(errors.Length - MaxErrors, "more error")}" : "";
        string lines = string.Concat(errors.Take(MaxErrors).Select(error => "\n  " + Describe(error, fileName)));
        throw new InputException($"it does not compile:{lines}{rest}");
    }

    private static string Describe(Diagnostic error, string fileName)
    {
        var start = error.Location.GetLineSpan().StartLinePosition;
        return Text.Invariant($"{fileName}({start.Line + 1},{start.Character + 1}): error {error.Id}: ")
            + Text.Invariant($"{error.GetMessage(CultureInfo.InvariantCulture)}");
    }
}
