using System;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

/// <summary>Makes a class the name of a set of policies, which an aggregate lists in their place.</summary>
/// <param name="policies">Policies and other bundles, outermost first.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
[ExcludeType]
public sealed class PolicyBundleAttribute(params Type[] policies) : Attribute
{
    /// <summary>Policies and other bundles, outermost first.</summary>
    public Type[] Policies { get; } = policies;
}
