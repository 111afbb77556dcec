using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Bounds an integer expression by the types, masks and shifts in it.</summary>
internal static class IntegerRange
{
    private const int Unbounded = 1000;

    /// <summary>An integer type's width in bits, which is 0 for any other type.</summary>
    public static (int Width, bool IsUnsigned) Shape(ITypeSymbol? type) => ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
    {
        SpecialType.System_SByte => (8, false),
        SpecialType.System_Byte => (8, true),
        SpecialType.System_Int16 => (16, false),
        SpecialType.System_UInt16 or SpecialType.System_Char => (16, true),
        SpecialType.System_Int32 => (32, false),
        SpecialType.System_UInt32 => (32, true),
        SpecialType.System_Int64 => (64, false),
        SpecialType.System_UInt64 => (64, true),
        _ => (0, false),
    };

    public static bool CanBeNegative(IOperation value) => Bits(value) == Unbounded;

    /// <summary>The most bits that a value needs, or Unbounded if it can be negative.</summary>
    private static int Bits(IOperation value)
    {
        (int width, bool isUnsigned) = Shape(value.Type);
        if (width == 0)
        {
            return Unbounded;
        }

        int bits = value switch
        {
            { ConstantValue.Value: { } constant } => Bits(constant is char letter ? letter : Convert.ToDecimal(constant, CultureInfo.InvariantCulture)),
            IConversionOperation conversion => Bits(conversion.Operand),
            IBinaryOperation binary => Bits(binary),
            IConditionalOperation { WhenFalse: { } whenFalse } choice => Math.Max(Bits(choice.WhenTrue), Bits(whenFalse)),
            _ => Unbounded,
        };
        return isUnsigned ? Math.Min(bits, width) : bits < width ? bits : Unbounded;
    }

    private static int Bits(IBinaryOperation binary)
    {
        int left = Bits(binary.LeftOperand);
        int right = Bits(binary.RightOperand);
        int? shift = binary.RightOperand.ConstantValue.Value as int?;
        return binary.OperatorKind switch
        {
            BinaryOperatorKind.And => Math.Min(left, right),
            BinaryOperatorKind.Or or BinaryOperatorKind.ExclusiveOr => Math.Max(left, right),
            BinaryOperatorKind.Add => Math.Max(left, right) + 1,
            BinaryOperatorKind.Multiply => left + right,
            BinaryOperatorKind.Divide when right != Unbounded => left - (binary.RightOperand.ConstantValue.HasValue ? right - 1 : 0),
            BinaryOperatorKind.Remainder when left != Unbounded => Math.Min(left, right),
            BinaryOperatorKind.LeftShift => left + (shift ?? Unbounded),
            BinaryOperatorKind.RightShift or BinaryOperatorKind.UnsignedRightShift => Math.Max(left - (shift ?? 0), 0),
            _ => Unbounded,
        };
    }

    private static int Bits(decimal constant) => constant < 0 ? Unbounded : constant < 1 ? 0 : 1 + Bits(decimal.Floor(constant / 2));
}
