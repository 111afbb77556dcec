namespace DeviceFramework.Tests;

/// <summary>Every ordered pair of the shipped policies, and all of them both ways round.</summary>
internal static partial class PolicyPairs
{
    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Locking), typeof(Retry))]
    private sealed partial class LockingThenRetry;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Locking), typeof(AutoRecovery))]
    private sealed partial class LockingThenAutoRecovery;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Locking), typeof(PowerPin))]
    private sealed partial class LockingThenPowerPin;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Locking), typeof(StartOnFirstUse))]
    private sealed partial class LockingThenStartOnFirstUse;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Locking), typeof(Tracing))]
    private sealed partial class LockingThenTracing;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Locking), typeof(Counters))]
    private sealed partial class LockingThenCounters;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Retry), typeof(Locking))]
    private sealed partial class RetryThenLocking;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Retry), typeof(AutoRecovery))]
    private sealed partial class RetryThenAutoRecovery;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Retry), typeof(PowerPin))]
    private sealed partial class RetryThenPowerPin;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Retry), typeof(StartOnFirstUse))]
    private sealed partial class RetryThenStartOnFirstUse;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Retry), typeof(Tracing))]
    private sealed partial class RetryThenTracing;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Retry), typeof(Counters))]
    private sealed partial class RetryThenCounters;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(AutoRecovery), typeof(Locking))]
    private sealed partial class AutoRecoveryThenLocking;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(AutoRecovery), typeof(Retry))]
    private sealed partial class AutoRecoveryThenRetry;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(AutoRecovery), typeof(PowerPin))]
    private sealed partial class AutoRecoveryThenPowerPin;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(AutoRecovery), typeof(StartOnFirstUse))]
    private sealed partial class AutoRecoveryThenStartOnFirstUse;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(AutoRecovery), typeof(Tracing))]
    private sealed partial class AutoRecoveryThenTracing;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(AutoRecovery), typeof(Counters))]
    private sealed partial class AutoRecoveryThenCounters;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(PowerPin), typeof(Locking))]
    private sealed partial class PowerPinThenLocking;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(PowerPin), typeof(Retry))]
    private sealed partial class PowerPinThenRetry;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(PowerPin), typeof(AutoRecovery))]
    private sealed partial class PowerPinThenAutoRecovery;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(PowerPin), typeof(StartOnFirstUse))]
    private sealed partial class PowerPinThenStartOnFirstUse;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(PowerPin), typeof(Tracing))]
    private sealed partial class PowerPinThenTracing;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(PowerPin), typeof(Counters))]
    private sealed partial class PowerPinThenCounters;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(StartOnFirstUse), typeof(Locking))]
    private sealed partial class StartOnFirstUseThenLocking;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(StartOnFirstUse), typeof(Retry))]
    private sealed partial class StartOnFirstUseThenRetry;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(StartOnFirstUse), typeof(AutoRecovery))]
    private sealed partial class StartOnFirstUseThenAutoRecovery;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(StartOnFirstUse), typeof(PowerPin))]
    private sealed partial class StartOnFirstUseThenPowerPin;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(StartOnFirstUse), typeof(Tracing))]
    private sealed partial class StartOnFirstUseThenTracing;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(StartOnFirstUse), typeof(Counters))]
    private sealed partial class StartOnFirstUseThenCounters;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Tracing), typeof(Locking))]
    private sealed partial class TracingThenLocking;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Tracing), typeof(Retry))]
    private sealed partial class TracingThenRetry;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Tracing), typeof(AutoRecovery))]
    private sealed partial class TracingThenAutoRecovery;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Tracing), typeof(PowerPin))]
    private sealed partial class TracingThenPowerPin;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Tracing), typeof(StartOnFirstUse))]
    private sealed partial class TracingThenStartOnFirstUse;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Tracing), typeof(Counters))]
    private sealed partial class TracingThenCounters;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Counters), typeof(Locking))]
    private sealed partial class CountersThenLocking;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Counters), typeof(Retry))]
    private sealed partial class CountersThenRetry;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Counters), typeof(AutoRecovery))]
    private sealed partial class CountersThenAutoRecovery;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Counters), typeof(PowerPin))]
    private sealed partial class CountersThenPowerPin;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Counters), typeof(StartOnFirstUse))]
    private sealed partial class CountersThenStartOnFirstUse;

    [Aggregate(typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier), typeof(Counters), typeof(Tracing))]
    private sealed partial class CountersThenTracing;

    [Aggregate(
        typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier),
        typeof(Locking), typeof(Retry), typeof(AutoRecovery), typeof(PowerPin), typeof(StartOnFirstUse), typeof(Tracing), typeof(Counters))]
    private sealed partial class All;

    [Aggregate(
        typeof(PolicyOrderTests.Link), typeof(PolicyOrderTests.Amplifier),
        typeof(Counters), typeof(Tracing), typeof(StartOnFirstUse), typeof(PowerPin), typeof(AutoRecovery), typeof(Retry), typeof(Locking))]
    private sealed partial class AllBackwards;
}
