using System.Collections;

namespace DeviceFramework;

/// <summary>
/// A copy of the cached registers for each I2C address that a driver uses, as for two chips in one package.
/// Generated code derives a port from it.
/// </summary>
/// <remarks>It hides members of its base rather than override them, so that a chip with one address pays for no virtual call.</remarks>
public abstract class BankedRegisters : SharedRegisters
{
    private const int OwnAddress = -1;

    private readonly ArrayList _banks = new();
    private readonly int _count;
    private Bank _selected;

    /// <inheritdoc cref="SharedRegisters(int, int[], int[])"/>
    protected BankedRegisters(int valueMask, int[] addresses, int[]? modes)
        : base(valueMask, addresses, modes)
    {
        _count = addresses.Length;
        _selected = Find(OwnAddress, 0);
        Show(_selected);
    }

    /// <summary>The address that the driver selected last, or -1 for the connection's own.</summary>
    protected int SelectedAddress => _selected.Address;

    /// <summary>The block that the driver selected last.</summary>
    protected int SelectedBlock => _selected.Block;

    /// <inheritdoc/>
    public override void ForgetRegisters() => ForEachBank(() => base.ForgetRegisters());

    /// <inheritdoc cref="SharedRegisters.Lose"/>
    public new void Lose() => ForEachBank(() => base.Lose());

    /// <inheritdoc cref="SharedRegisters.SelectMode"/>
    public new void SelectMode(int mode) => ForEachBank(() => base.SelectMode(mode));

    /// <inheritdoc cref="SharedRegisters.ReleaseRestored"/>
    public new void ReleaseRestored() => ForEachBank(() => base.ReleaseRestored());

    /// <inheritdoc cref="SharedRegisters.Release"/>
    public new void Release() => ForEachBank(() => base.Release());

    /// <summary>Writes each held setting back to the address that it was written to.</summary>
    public new void Restore(int mode)
    {
        Bank selected = _selected;
        try
        {
            foreach (Bank bank in _banks)
            {
                Show(bank);
                if (Holds(mode))
                {
                    Select(bank.Address, bank.Block);
                    base.Restore(mode);
                }
            }
        }
        finally
        {
            Select(selected.Address, selected.Block);
        }
    }

    /// <summary>Sends later transfers to an address and block, and uses the copy that belongs there.</summary>
    protected void Select(int address, int block)
    {
        SelectOnBus(address, block);
        _selected = Find(address, block);
        Show(_selected);
    }

    /// <summary>Tells the connection where later transfers go.</summary>
    protected abstract void SelectOnBus(int address, int block);

    private void Show(Bank bank) => KeepIn(bank.Values, bank.Settings, bank.States);

    private void ForEachBank(System.Action change)
    {
        foreach (Bank bank in _banks)
        {
            Show(bank);
            change();
        }

        Show(_selected);
    }

    private Bank Find(int address, int block)
    {
        for (int i = 0; i < _banks.Count; i++)
        {
            var bank = (Bank)_banks[i]!;
            if (bank.Address == address && bank.Block == block)
            {
                return bank;
            }
        }

        var added = new Bank(address, block, _count);
        _banks.Add(added);
        return added;
    }

    private sealed class Bank(int address, int block, int count)
    {
        public int Address => address;

        public int Block => block;

        public int[] Values { get; } = new int[count];

        public int[] Settings { get; } = new int[count];

        public int[] States { get; } = new int[count];
    }
}
