using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DeviceFramework.Generator.NanoClr;

/// <summary>Checks what static initializers and exception filters reach through calls within the assembly.</summary>
internal sealed class ReachRules
{
    private readonly ConcurrentDictionary<ISymbol, Code> _members = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentBag<Code> _filters = [];

    public static void Register(CompilationStartAnalysisContext start)
    {
        var rules = new ReachRules();
        start.RegisterOperationBlockAction(rules.Collect);
        start.RegisterCompilationEndAction(rules.Check);
    }

    private void Collect(OperationBlockAnalysisContext context)
    {
        IOperation[] blocks = [.. context.OperationBlocks.Where(block => block.Kind != OperationKind.Attribute && block.Kind != OperationKind.None)];
        if (blocks.Length == 0)
        {
            return;
        }

        ISymbol owner = context.OwningSymbol;
        _members[owner] = Read(owner, owner.Locations.FirstOrDefault(), blocks);
        foreach (ICatchClauseOperation clause in blocks.SelectMany(block => block.Descendants()).OfType<ICatchClauseOperation>())
        {
            if (clause.Filter is { } filter)
            {
                _filters.Add(Read(owner, filter.Syntax.GetLocation(), [filter]));
            }
        }
    }

    private void Check(CompilationAnalysisContext context)
    {
        foreach (Code initializer in _members.Values.Where(code => IsStaticInitializer(code.Owner)))
        {
            ISymbol? early = Reach(initializer).SelectMany(code => code.Uses).FirstOrDefault(used =>
                !SymbolEqualityComparer.Default.Equals(used.ContainingType, initializer.Owner.ContainingType) && IsSetAtStartUp(used));
            if (early != null)
            {
                context.ReportDiagnostic(Diagnostic.Create(NanoClrErrors.StaticOrder, initializer.Location, early.ShortName(), initializer.Owner.ContainingType.ShortName()));
            }
        }

        foreach (Code filter in _filters)
        {
            if (Reach(filter).FirstOrDefault(code => code.HasExceptions) is { } thrower)
            {
                context.ReportDiagnostic(Diagnostic.Create(NanoClrErrors.ThrowInFilter, filter.Location, thrower.Owner.ShortName()));
            }
        }
    }

    private static bool IsStaticInitializer(ISymbol owner) =>
        owner is IFieldSymbol { IsStatic: true, IsConst: false } or IPropertySymbol { IsStatic: true } or IMethodSymbol { MethodKind: MethodKind.StaticConstructor };

    private bool IsSetAtStartUp(ISymbol used) =>
        used is not IMethodSymbol && IsStaticInitializer(used)
        && (_members.ContainsKey(used)
            || used.ContainingType.StaticConstructors.Any(constructor => _members.TryGetValue(constructor, out Code? code) && code.Uses.Contains(used, SymbolEqualityComparer.Default)));

    private IEnumerable<Code> Reach(Code start)
    {
        var seen = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        var pending = new Queue<Code>([start]);
        while (pending.Count > 0)
        {
            Code code = pending.Dequeue();
            yield return code;
            foreach (ISymbol used in code.Uses.SelectMany(WhatRuns).Where(seen.Add))
            {
                if (_members.TryGetValue(used, out Code? next))
                {
                    pending.Enqueue(next);
                }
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

    private static Code Read(ISymbol owner, Location? location, IOperation[] blocks)
    {
        var uses = new List<ISymbol>();
        bool hasExceptions = false;
        var pending = new Stack<IOperation>(blocks);
        while (pending.Count > 0)
        {
            IOperation operation = pending.Pop();
            hasExceptions |= operation is IThrowOperation or ICatchClauseOperation;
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

        return new Code(owner, location, uses, hasExceptions);
    }

    private sealed record Code(ISymbol Owner, Location? Location, List<ISymbol> Uses, bool HasExceptions);
}
