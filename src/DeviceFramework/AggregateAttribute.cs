using System;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

/// <summary>Makes a partial class the join of a connection, a device's logic and any policies.</summary>
/// <param name="connection">What moves the bytes: a class or an interface.</param>
/// <param name="device">The logic that knows the chip's protocol.</param>
/// <param name="policies">Policies and bundles of them, outermost first.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
[ExcludeType]
public sealed partial class AggregateAttribute(Type connection, Type device, params Type[] policies) : Attribute
{
    /// <summary>What moves the bytes.</summary>
    public Type Connection { get; } = connection;

    /// <summary>The logic that knows the chip's protocol.</summary>
    public Type Device { get; } = device;

    /// <summary>Policies and bundles of them, outermost first.</summary>
    public Type[] Policies { get; } = policies;

    /// <summary>Which of the device's buses to speak, over a connection that names none.</summary>
    public string? Bus { get; set; }

    /// <summary>Whether the connection is only lent: the aggregate then never closes it, so that several can share it.</summary>
    public bool LeaveOpen { get; set; }

    /// <summary>A static class that gives the connection capabilities, as methods that take it first.</summary>
    public Type? ConnectionTraits { get; set; }

    /// <summary>A static class whose constants override those of the device's own traits.</summary>
    public Type? DeviceTraits { get; set; }
}
