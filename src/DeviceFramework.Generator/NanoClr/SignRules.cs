using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>
/// Finds signed values that nanoCLR takes for unsigned. IL's stack has no signedness, so the compiler emits nothing for a cast
/// from uint to int. nanoCLR tags each value with a type, a result takes its left operand's tag, and shr, rem and conv follow
/// the tag (NumericShr, NumericRem and Convert_Internal, in its CLR_RT_HeapBlock.cpp).
/// </summary>
internal static class SignRules
{
    public static void Register(CompilationStartAnalysisContext start) => start.RegisterOperationAction(
        Check, OperationKind.Binary, OperationKind.Conversion, OperationKind.Return, OperationKind.Argument, OperationKind.VariableInitializer);

    private static void Check(OperationAnalysisContext context)
    {
        IOperation? value = context.Operation switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.RightShift or BinaryOperatorKind.Remainder } binary => binary.LeftOperand,
            IConversionOperation { Type.SpecialType: SpecialType.System_Single or SpecialType.System_Double } conversion => conversion.Operand,
            IConversionOperation { Type.SpecialType: SpecialType.System_Int64, Operand.Type.SpecialType: SpecialType.System_Int32 } conversion => conversion.Operand,

            // The tag goes with the value: into and out of a method, and into a local that the optimiser removes.
            IReturnOperation returned => returned.ReturnedValue,
            IArgumentOperation argument => argument.Value,
            IVariableInitializerOperation initializer => initializer.Value,
            _ => null,
        };
        if (value is { Type.SpecialType: SpecialType.System_Int32 or SpecialType.System_Int64, ConstantValue.HasValue: false }
            && UnsignedSource(value) is { } source && IntegerRange.CanBeNegative(value))
        {
            context.ReportDiagnostic(NanoClrErrors.UnsignedTag.At(value.Syntax, source.Syntax.ToString(), value.Syntax.ToString()));
        }
    }

    /// <summary>The operand that gives a value its unsigned tag, or null if its tag is signed.</summary>
    private static IOperation? UnsignedSource(IOperation value)
    {
        (int width, bool isUnsigned) = IntegerRange.Shape(value.Type);
        if (width < 32)
        {
            // Anything narrower is loaded as an int.
            return null;
        }

        if (value.ConstantValue.HasValue)
        {
            // The compiler loads these as 32 bits and widens them with conv.u8.
            return value.ConstantValue.Value is long and > int.MaxValue and <= uint.MaxValue ? value : null;
        }

        return value switch
        {
            IConversionOperation conversion => UnsignedSource(conversion, width, isUnsigned),

            // A negative operand of these has its own error.
            IBinaryOperation { OperatorKind: BinaryOperatorKind.RightShift or BinaryOperatorKind.Remainder } when IntegerRange.CanBeNegative(value) => null,
            IBinaryOperation binary => UnsignedSource(binary.LeftOperand),
            IUnaryOperation unary => UnsignedSource(unary.Operand),
            IConditionalOperation { WhenFalse: { } whenFalse } choice => UnsignedSource(choice.WhenTrue) ?? UnsignedSource(whenFalse),

            // An initializer that can be negative has its own error.
            ILocalReferenceOperation local when !isUnsigned && OnlyValue(local) is { } only && !IntegerRange.CanBeNegative(only) => UnsignedSource(only),
            _ => isUnsigned ? value : null,
        };
    }

    private static IOperation? UnsignedSource(IConversionOperation conversion, int width, bool isUnsigned)
    {
        (int fromWidth, bool fromUnsigned) = IntegerRange.Shape(conversion.Operand.Type);
        if (fromWidth == 0 || fromWidth > width)
        {
            return isUnsigned ? conversion : null;
        }

        bool widensTo64 = width == 64 && fromWidth < 64;
        return !widensTo64 ? UnsignedSource(conversion.Operand) : fromUnsigned ? conversion.Operand : null;
    }

    /// <summary>The initializer of a local that nothing else assigns.</summary>
    private static IOperation? OnlyValue(ILocalReferenceOperation reference)
    {
        IOperation root = reference;
        while (root.Parent != null)
        {
            root = root.Parent;
        }

        bool IsIt(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol, reference.Local);
        bool isAssigned = root.Descendants().Any(operation =>
            ((operation as IAssignmentOperation)?.Target ?? (operation as IIncrementOrDecrementOperation)?.Target) is ILocalReferenceOperation target && IsIt(target.Local));
        IOperation? value = root.Descendants().OfType<IVariableDeclaratorOperation>().FirstOrDefault(declarator => IsIt(declarator.Symbol))?.Initializer?.Value;

        // Code that does not compile can use a local before, or in, its own initializer.
        return isAssigned || value?.Syntax.Span.End > reference.Syntax.SpanStart ? null : value;
    }
}
