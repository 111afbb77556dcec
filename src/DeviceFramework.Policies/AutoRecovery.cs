using System;

namespace DeviceFramework;

/// <summary>
/// Brings a device back after it was gone. The operation that met the fault still throws. The next one first reopens
/// the connection, if that was lost, and recovers the chip, and so does each later one until that succeeds.
/// </summary>
public sealed class AutoRecovery
{
    private IHost? _host;
    private bool _mustReopen;
    private bool _mustRecover;

    /// <summary>What this policy needs from its aggregate.</summary>
    public interface IHost
    {
        /// <summary>Makes the connection again.</summary>
        void Reopen();

        /// <summary>Brings back a chip that lost power.</summary>
        void Recover();
    }

    /// <summary>How often the device has been brought back.</summary>
    public int Recoveries { get; private set; }

    /// <summary>Called once, by the aggregate's constructor.</summary>
    public void Attach(IHost host)
    {
        Policy.NotYetAttached(_host, nameof(AutoRecovery));
        _host = host;
    }

    /// <summary>Recovers, if an earlier operation found the device gone.</summary>
    public void BeforeOperation()
    {
        if (!_mustRecover)
        {
            return;
        }

        try
        {
            if (_mustReopen)
            {
                _host!.Reopen();
                _mustReopen = false;
            }

            _host!.Recover();
        }
        catch (ConnectionException error)
        {
            OperationFailed(error);
            throw;
        }

        _mustRecover = false;
        Recoveries++;
    }

    /// <summary>Notes a disconnect, or a chip that has stopped answering and so may have lost power.</summary>
    public void OperationFailed(Exception error)
    {
        if (error is ConnectionException failure)
        {
            _mustReopen |= failure.Kind == ConnectionErrorKind.Disconnected;
            _mustRecover |= _mustReopen || failure.Kind == ConnectionErrorKind.AddressNotAcknowledged;
        }
    }
}
