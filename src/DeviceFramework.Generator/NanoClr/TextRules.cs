using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Finds strings and number formats that come out differently.</summary>
internal static class TextRules
{
    private static readonly Regex KnownFormat = new("^([DEFGNXdefgnx][0-9]*)?$");

    public static void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(CheckLiteral, OperationKind.Literal);
        start.RegisterOperationAction(CheckFormat, OperationKind.Interpolation, OperationKind.Invocation);
    }

    private static void CheckLiteral(OperationAnalysisContext context)
    {
        if (context.Operation.ConstantValue.Value is string text && text.Contains('\0'))
        {
            context.ReportDiagnostic(NanoClrErrors.NullInString.At(context.Operation.Syntax));
        }
    }

    private static void CheckFormat(OperationAnalysisContext context)
    {
        (IOperation? number, IOperation? format) = context.Operation switch
        {
            IInterpolationOperation hole => (hole.Expression, hole.FormatString),
            IInvocationOperation { TargetMethod.Name: nameof(ToString), Arguments.Length: 1 } call => (call.Instance, call.Arguments[0].Value),
            _ => (null, null),
        };
        if (number?.Type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double
            && format?.ConstantValue.Value is string text && !KnownFormat.IsMatch(text))
        {
            context.ReportDiagnostic(NanoClrErrors.NumberFormat.At(format.Syntax, text));
        }
    }
}
