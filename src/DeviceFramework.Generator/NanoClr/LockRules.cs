using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Finds a lock on a type that has a static synchronized method.</summary>
/// <remarks>
/// For such a method the runtime locks a bare type index (CLR_RT_StackFrame::HandleSynchronized), which never equals
/// the object that <c>typeof</c> gives. For an instance method it locks <c>this</c>, as .NET does.
/// </remarks>
internal static class LockRules
{
    public static void Register(CompilationStartAnalysisContext start) => start.RegisterOperationAction(Check, OperationKind.TypeOf);

    private static void Check(OperationAnalysisContext context)
    {
        var typeOf = (ITypeOfOperation)context.Operation;
        if (IsLocked(typeOf) && typeOf.TypeOperand.GetMembers().FirstOrDefault(IsStaticSynchronized) is { } method)
        {
            context.ReportDiagnostic(NanoClrErrors.SeparateLocks.At(typeOf.Syntax, typeOf.TypeOperand.ShortName(), method.ShortName()));
        }
    }

    private static bool IsLocked(IOperation value) => value.Parent switch
    {
        IConversionOperation conversion => IsLocked(conversion),
        ILockOperation => true,
        IArgumentOperation { Parent: IInvocationOperation { TargetMethod: { Name: "Enter" } called } } =>
            called.ContainingType.ToDisplayString() == "System.Threading.Monitor",
        _ => false,
    };

    private static bool IsStaticSynchronized(ISymbol member) =>
        member is IMethodSymbol { IsStatic: true } method && method.MethodImplementationFlags.HasFlag(MethodImplAttributes.Synchronized);
}
