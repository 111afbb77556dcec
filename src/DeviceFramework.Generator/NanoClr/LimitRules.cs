using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Finds counts that overflow their field in the .pe format, which the metadata processor cuts short with no message.</summary>
internal static class LimitRules
{
    public static void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterSymbolAction(CheckFields, SymbolKind.NamedType);
        start.RegisterOperationBlockAction(CheckLocals);
        start.RegisterOperationAction(CheckSwitch, OperationKind.Switch, OperationKind.SwitchExpression);
        start.RegisterOperationAction(CheckArray, OperationKind.ArrayInitializer, OperationKind.Conversion);
    }

    private static void CheckFields(SymbolAnalysisContext context)
    {
        IEnumerable<IFieldSymbol> fields = ((INamedTypeSymbol)context.Symbol).GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsConst);
        foreach (IGrouping<bool, IFieldSymbol> kind in fields.GroupBy(field => field.IsStatic).Where(kind => kind.Count() > byte.MaxValue))
        {
            context.ReportDiagnostic(NanoClrErrors.TooMany.At(
                context.Symbol, $"'{context.Symbol.ShortName()}'", kind.Count(), kind.Key ? "static fields" : "instance fields", byte.MaxValue));
        }
    }

    private static void CheckLocals(OperationBlockAnalysisContext context)
    {
        int count = context.OperationBlocks.SelectMany(block => block.Descendants()).OfType<IVariableDeclaratorOperation>().Count(local => !local.Symbol.IsConst);
        if (count > byte.MaxValue)
        {
            context.ReportDiagnostic(NanoClrErrors.TooMany.At(context.OwningSymbol, $"'{context.OwningSymbol.ShortName()}'", count, "local variables", byte.MaxValue));
        }
    }

    // The compiler makes a jump table of any run of cases that is more than half full, and the table's length is kept in a byte.
    private static void CheckSwitch(OperationAnalysisContext context)
    {
        long[] cases =
        [
            .. context.Operation.ChildOperations.Skip(1)
                .SelectMany(section => section is ISwitchCaseOperation statement ? statement.Clauses.Cast<IOperation>() : [((ISwitchExpressionArmOperation)section).Pattern])
                .SelectMany(label => label.DescendantsAndSelf())
                .Select(label => (label as ISingleValueCaseClauseOperation)?.Value ?? (label as IConstantPatternOperation)?.Value)
                .Where(value => IntegerRange.Shape(value?.Type).Width is > 0 and < 64 && value!.ConstantValue.Value != null)
                .Select(value => ((IConvertible)value!.ConstantValue.Value!).ToInt64(null))
                .OrderBy(value => value),
        ];
        long widest = cases
            .SelectMany((low, first) => cases.Skip(first).Select((high, others) => (Span: high - low + 1, Count: others + 1)))
            .Where(run => run.Count * 2 > run.Span)
            .Select(run => run.Span)
            .DefaultIfEmpty()
            .Max();
        if (widest > byte.MaxValue)
        {
            context.ReportDiagnostic(NanoClrErrors.TooMany.At(context.Operation.Syntax, "This switch", widest, "entries in one jump table", byte.MaxValue));
        }
    }

    private static void CheckArray(OperationAnalysisContext context)
    {
        // A collection expression has no operation kind in the oldest compiler that we run in, but is always converted.
        (IOperation elements, ITypeSymbol? type) = context.Operation is IConversionOperation conversion
            ? (conversion.Operand, conversion.Type)
            : (context.Operation, context.Operation.Parent?.Type);
        if (type is IArrayTypeSymbol { ElementType: var element })
        {
            int width = element.SpecialType switch
            {
                SpecialType.System_Double => 64,
                SpecialType.System_Single => 32,
                _ => IntegerRange.Shape(element).Width,
            };
            int bytes = elements.ChildOperations.Count * width / 8;
            if (bytes > ushort.MaxValue)
            {
                context.ReportDiagnostic(NanoClrErrors.TooMany.At(elements.Syntax, "This array", bytes, "bytes of constants", ushort.MaxValue));
            }
        }
    }
}
