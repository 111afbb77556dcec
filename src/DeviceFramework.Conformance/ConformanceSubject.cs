using System;
using System.Collections;
using System.IO;
using System.Reflection;
using DeviceFramework.Simulation;

namespace DeviceFramework.Conformance;

/// <summary>Makes a connection whose transfers end at a simulated one.</summary>
public delegate object ConnectionWrapper(SimulatedConnection connection);

/// <summary>A driver on one bus, described for <see cref="ConformanceSuite"/>.</summary>
/// <remarks>
/// Keep the model and the aggregate in fields, and declare the steps in the constructor, as lambdas that use those fields.
/// The suite makes a new model and aggregate for each case.
/// </remarks>
public abstract class ConformanceSubject
{
    /// <summary>What failures call it: by default the name of the class.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>Whether what the chip sends carries a checksum. Only then are bits flipped.</summary>
    public bool HasChecksum { get; protected set; }

    /// <summary>Whether a reading is right or throws even after the chip has reset unnoticed. If not, such a reading is not judged.</summary>
    public bool DetectsReset { get; protected set; }

    /// <summary>Whether <see cref="Reattach"/> always starts the chip cold, because nothing tells whether it lost power.</summary>
    public bool AlwaysStartsCold { get; protected set; }

    /// <summary>How long the app must give the chip after power comes, if the driver does not wait for that itself.</summary>
    public int PowerUpMilliseconds { get; protected set; }

    /// <summary>Puts another connection, such as one of your own, between the aggregate and the simulated one. See <see cref="Wrapped"/>.</summary>
    public ConnectionWrapper? Wrapper { get; set; }

    internal ArrayList Modes { get; } = [];

    internal ArrayList Steps { get; } = [];

    internal ArrayList LeftOvers { get; } = [];

    internal ArrayList WakeUps { get; } = [];

    /// <summary>Makes one of each subject in an assembly that has a public parameterless constructor.</summary>
#if NET
    [System.Diagnostics.CodeAnalysis.RequiresUnreferencedCode("Trimming removes the subjects that nothing names. Make them with 'new' instead.")]
#endif
    public static ConformanceSubject[] FindAll(Assembly assembly)
    {
        var found = new ArrayList();
        foreach (Type type in assembly.GetTypes())
        {
            if (!type.IsAbstract && type.IsSubclassOf(typeof(ConformanceSubject)) && type.GetConstructor(new Type[0]) is { } constructor)
            {
                found.Add(constructor.Invoke(new object[0]));
            }
        }

        var subjects = new ConformanceSubject[found.Count];
        found.CopyTo(subjects);
        return subjects;
    }

    /// <summary>Makes a new model, just powered.</summary>
    protected internal abstract void CreateModel();

    /// <summary>Makes a new connection to the model.</summary>
    protected internal abstract SimulatedConnection Connect();

    /// <summary>Makes the aggregate over that connection.</summary>
    protected internal abstract IDisposable Open(SimulatedConnection connection);

    /// <summary>Calls the aggregate's <c>Recover()</c>.</summary>
    protected internal abstract void Recover();

    /// <summary>Makes an aggregate that has the <c>StartOnFirstUse</c> policy. Override it to have late starts checked.</summary>
    protected internal virtual LateDevice? OpenLate(SimulatedConnection connection) => null;

    /// <summary>Makes the aggregate as <see cref="Open"/> does, but with its <c>Reattach</c>. Override it to have warm starts checked.</summary>
    /// <param name="connection">A new connection to the model.</param>
    /// <param name="mode">The declared mode that the chip was left in, with the declared settings. Pass on only what the chip cannot tell.</param>
    /// <param name="keptPower">Whether the chip has had power since. Pass it on only if the chip cannot tell.</param>
    /// <returns>What the aggregate's <c>IsReattached</c> says.</returns>
    protected internal virtual StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower) => StartKind.None;

    /// <summary>Whether this is a proper way to report a fault. Any other exception is a crash, and fails the case.</summary>
    protected internal virtual bool IsDeviceError(Exception exception) => exception is IOException or TimeoutException or InvalidOperationException;

    /// <summary>Fails the case as a wrong value, unless <paramref name="condition"/> holds.</summary>
    /// <param name="condition">What must be true.</param>
    /// <param name="expectation">The same in words, to follow "expected".</param>
    protected static void Expect(bool condition, string expectation)
    {
        if (!condition)
        {
            throw new ConformanceException("expected " + expectation);
        }
    }

    /// <summary>Fails the case as a wrong value, unless the numbers agree.</summary>
    protected static void Expect(double expected, double actual, double tolerance = 0)
    {
        if (!ReadingStep.Agree(expected, actual, tolerance))
        {
            throw ReadingStep.Wrong(expected, actual);
        }
    }

    /// <summary>Fails the case as a wrong value, unless the bytes agree.</summary>
    protected static void Expect(byte[] expected, byte[] actual)
    {
        if (expected.Length != actual.Length)
        {
            throw new ConformanceException("expected " + expected.Length + " bytes, got " + actual.Length);
        }

        for (int i = 0; i < expected.Length; i++)
        {
            if (expected[i] != actual[i])
            {
                throw new ConformanceException("expected 0x" + expected[i].ToString("X2") + " at byte " + i + ", got 0x" + actual[i].ToString("X2"));
            }
        }
    }

    /// <summary>Bytes for an operation to move. Each differs from the one at its place in the rounds just before.</summary>
    protected static byte[] Pattern(int round, int count)
    {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++)
        {
            bytes[i] = (byte)(((round & 0xFF) * 37) + (i * 11) + (i >> 8));
        }

        return bytes;
    }

    /// <summary>The connection for <see cref="Open"/> to give its aggregate: what <see cref="Wrapper"/> makes of it, if there is one.</summary>
    protected object Wrapped(SimulatedConnection connection) => Wrapper == null ? connection : Wrapper(connection);

    /// <summary>Declares a mode. Declare the initial mode first.</summary>
    /// <param name="name">What <see cref="ConformanceStep.In"/> and failures call it.</param>
    /// <param name="enter">Calls the aggregate's <c>Enter…()</c>.</param>
    /// <param name="chipIsInIt">Asks the model, never the driver.</param>
    protected void Mode(string name, Action enter, ChipCondition chipIsInIt) => Modes.Add(new DeclaredMode(name, enter, chipIsInIt));

    /// <summary>Declares a setting, which must survive faults, switches and <c>Recover()</c>. All settings must hold together.</summary>
    /// <param name="name">What failures call it.</param>
    /// <param name="apply">Sets something other than the default.</param>
    /// <param name="chipHasIt">Asks the model, never the driver.</param>
    protected ConformanceStep Setting(string name, Action apply, ChipCondition chipHasIt) => Add(new SettingStep(name, apply, chipHasIt));

    /// <summary>Declares a physical value to read. Range and tolerance must hold with the default settings and with the declared ones.</summary>
    /// <param name="name">What failures call it.</param>
    /// <param name="set">Sets it on the model. It differs each time, so a stale reading is a wrong one.</param>
    /// <param name="read">Reads it through the aggregate.</param>
    /// <param name="minimum">The low end of the sweep.</param>
    /// <param name="maximum">The high end of the sweep.</param>
    /// <param name="tolerance">How far a reading may be off. At 0, only whole numbers are set.</param>
    protected ReadingStep Reading(string name, ValueSetter set, ValueReader read, double minimum, double maximum, double tolerance = 0)
    {
        var step = new ReadingStep(name, set, read, minimum, maximum, tolerance);
        Add(step);
        return step;
    }

    /// <summary>Declares any other operation: a write to memory, a frame on a display, a packet.</summary>
    /// <param name="name">What failures call it.</param>
    /// <param name="run">Does it, with data made from the round's number, then checks the result or the model with <c>Expect</c>.</param>
    protected ConformanceStep Operation(string name, OperationRound run) => Add(new OperationStep(name, run));

    /// <summary>Declares a state that other software could have left the chip in. Those that this driver can leave are tried unasked.</summary>
    /// <param name="name">What failures call it.</param>
    /// <param name="arrange">Puts the new model in that state.</param>
    protected void LeftOver(string name, Action arrange) => LeftOvers.Add(new DeclaredState(name, arrange));

    /// <summary>Declares something that wakes a sleeping host, such as a packet or a flag, and that a warm start must leave in the chip.</summary>
    /// <param name="name">What failures call it.</param>
    /// <param name="mode">The declared mode in which it happens; empty if there are none.</param>
    /// <param name="cause">Gets the old aggregate ready for it, and makes it happen on the model.</param>
    /// <param name="collect">Takes it through the new aggregate, and checks it with <c>Expect</c>.</param>
    protected void WakeUp(string name, string mode, Action cause, Action collect) => WakeUps.Add(new DeclaredWakeUp(name, mode, cause, collect));

    private ConformanceStep Add(ConformanceStep step)
    {
        Steps.Add(step);
        return step;
    }
}
