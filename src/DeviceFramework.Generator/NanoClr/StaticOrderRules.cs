using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Finds static initializers that reach another class's static state, directly or through calls within the assembly.</summary>
internal sealed class StaticOrderRules
{
    private readonly ConcurrentDictionary<ISymbol, List<ISymbol>> _uses = new(SymbolEqualityComparer.Default);

    public static void Register(CompilationStartAnalysisContext start)
    {
        var rules = new StaticOrderRules();
        start.RegisterOperationBlockAction(rules.Collect);
        start.RegisterCompilationEndAction(rules.Check);
    }

    private void Collect(OperationBlockAnalysisContext context)
    {
        IOperation[] blocks = [.. context.OperationBlocks.Where(block => block.Kind != OperationKind.Attribute && block.Kind != OperationKind.None)];
        if (blocks.Length > 0)
        {
            _uses[context.OwningSymbol] = UsesOf(blocks);
        }
    }

    private void Check(CompilationAnalysisContext context)
    {
        foreach (ISymbol initialized in _uses.Keys.Where(IsStaticInitializer))
        {
            if (Reach(initialized).FirstOrDefault(used => !SymbolEqualityComparer.Default.Equals(used.ContainingType, initialized.ContainingType) && IsSetAtStartUp(used)) is { } early)
            {
                context.ReportDiagnostic(NanoClrErrors.StaticOrder.At(initialized, early.ShortName(), initialized.ContainingType.ShortName()));
            }
        }
    }

    private static bool IsStaticInitializer(ISymbol owner) =>
        owner is IFieldSymbol { IsStatic: true, IsConst: false } or IPropertySymbol { IsStatic: true } or IMethodSymbol { MethodKind: MethodKind.StaticConstructor };

    private bool IsSetAtStartUp(ISymbol used) =>
        used is not IMethodSymbol && IsStaticInitializer(used)
        && (_uses.ContainsKey(used) || used.ContainingType.StaticConstructors.SelectMany(Uses).Contains(used, SymbolEqualityComparer.Default));

    private IEnumerable<ISymbol> Uses(ISymbol member) => _uses.TryGetValue(member, out List<ISymbol>? uses) ? uses : [];

    private IEnumerable<ISymbol> Reach(ISymbol start)
    {
        var seen = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        var pending = new Queue<ISymbol>(Uses(start));
        while (pending.Count > 0)
        {
            ISymbol used = pending.Dequeue();
            yield return used;
            foreach (ISymbol next in WhatRuns(used).Where(seen.Add).SelectMany(Uses))
            {
                pending.Enqueue(next);
            }
        }
    }

    private static IEnumerable<ISymbol> WhatRuns(ISymbol used) => used switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } =>
            used.ContainingType.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic).Append(used),
        IMethodSymbol => [used],
        IPropertySymbol property => new[] { property.GetMethod, property.SetMethod }.OfType<ISymbol>(),
        _ => [],
    };

    private static List<ISymbol> UsesOf(IOperation[] blocks)
    {
        var uses = new List<ISymbol>();
        var pending = new Stack<IOperation>(blocks);
        while (pending.Count > 0)
        {
            IOperation operation = pending.Pop();
            ISymbol? used = operation switch
            {
                IInvocationOperation call => call.TargetMethod,
                IObjectCreationOperation creation => creation.Constructor,
                IFieldReferenceOperation field => field.Field,
                IPropertyReferenceOperation property => property.Property,
                _ => null,
            };
            if (used != null)
            {
                uses.Add(used);
            }

            // A lambda's body runs later, and nameof runs nothing.
            if (operation is not (IAnonymousFunctionOperation or INameOfOperation))
            {
                foreach (IOperation child in operation.ChildOperations)
                {
                    pending.Push(child);
                }
            }
        }

        return uses;
    }
}
