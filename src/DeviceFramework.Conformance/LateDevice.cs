using System;

namespace DeviceFramework.Conformance;

/// <summary>An aggregate with the <c>StartOnFirstUse</c> policy, as the suite uses it.</summary>
/// <param name="use">Does something that only a chip that has been started does right, and checks it with <c>Expect</c>.</param>
/// <param name="recover">Calls the aggregate's <c>Recover()</c>.</param>
public sealed class LateDevice(Action use, Action recover)
{
    internal void Use() => use();

    internal void Recover() => recover();
}
