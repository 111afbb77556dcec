using System;

namespace DeviceFramework.Conformance;

/// <summary>Asks a model whether something is so.</summary>
public delegate bool ChipCondition();

/// <summary>Does an operation and checks it. Make its data from <paramref name="round"/>, which counts from 1 to 100 and starts again.</summary>
public delegate void OperationRound(int round);

/// <summary>A setting, reading or operation of a subject. Its methods refine it, and return it.</summary>
public abstract class ConformanceStep
{
    private protected ConformanceStep(string name) => Name = name;

    internal string Name { get; }

    internal string[]? ModeNames { get; private set; }

    internal Action? Preparation { get; private set; }

    internal bool LacksChecksum { get; private set; }

    internal bool ChangesMode { get; private set; }

    /// <summary>Names the modes that have it. Without this it runs in every mode.</summary>
    public ConformanceStep In(params string[] modes)
    {
        ModeNames = modes;
        return this;
    }

    /// <summary>Gives it something to do first each time, whose transfers are not failed in turn.</summary>
    public ConformanceStep After(Action preparation)
    {
        Preparation = preparation;
        return this;
    }

    /// <summary>Says that its replies carry no checksum, though the chip's others do.</summary>
    public ConformanceStep WithoutChecksum()
    {
        LacksChecksum = true;
        return this;
    }

    /// <summary>Says that it may leave the device in another mode.</summary>
    public ConformanceStep ChangingMode()
    {
        ChangesMode = true;
        return this;
    }

    internal bool RunsIn(DeclaredMode mode)
    {
        if (ModeNames == null)
        {
            return true;
        }

        foreach (string name in ModeNames)
        {
            if (name == mode.Name)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Forgets the last case. The model is new, and not yet connected.</summary>
    internal virtual void Begin()
    {
    }

    /// <summary>Does it once, and throws <see cref="ConformanceException"/> if the result is wrong.</summary>
    internal abstract void Run(IClock clock, int round);
}

internal sealed class OperationStep(string name, OperationRound run) : ConformanceStep(name)
{
    internal override void Run(IClock clock, int round) => run(round);
}

internal sealed class SettingStep(string name, Action apply, ChipCondition chipHasIt) : ConformanceStep(name)
{
    /// <summary>Whether the driver has said that it was set.</summary>
    public bool IsApplied { get; private set; }

    public void Check()
    {
        if (!chipHasIt())
        {
            throw new ConformanceException("the chip does not have the setting " + Name);
        }
    }

    internal override void Begin() => IsApplied = false;

    internal override void Run(IClock clock, int round)
    {
        // A setting of several registers that fails midway is neither the old one nor the new.
        IsApplied = false;
        apply();
        IsApplied = true;
        Check();
    }
}

internal sealed class DeclaredMode(string name, Action enter, ChipCondition chipIsInIt)
{
    public string Name => name;

    public void Enter()
    {
        enter();
        Check();
    }

    public void Check()
    {
        if (!chipIsInIt())
        {
            throw new ConformanceException("the chip is not in mode " + name);
        }
    }
}

internal sealed class DeclaredState(string name, Action arrange)
{
    public string Name => name;

    public void Arrange() => arrange();
}

internal sealed class DeclaredWakeUp(string name, string modeName, Action cause, Action collect)
{
    public string Name => name;

    public string ModeName => modeName;

    public void Cause() => cause();

    public void Collect() => collect();
}
