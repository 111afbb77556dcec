using System;
using System.IO;

namespace DeviceFramework;

/// <summary>
/// Brings a device back after it was gone. The operation that met the fault still throws. The next one first reopens
/// the connection, if that was lost, and recovers the chip, and so does each later one until that succeeds.
/// </summary>
/// <remarks>
/// A disconnect or a refused address counts at once. Other trouble counts the second time, so a lone bad checksum costs
/// no recovery, and a chip that browned out with no error on the bus is still brought back. Silence on a line where
/// nothing was asked is no trouble.
/// </remarks>
public sealed class AutoRecovery
{
    private IHost? _host;
    private bool _mustReopen;
    private bool _mustRecover;
    private bool _failed;
    private bool _wasQuiet;

    // An operation that failed and has not succeeded since. The success of another, such as a getter, proves nothing.
    private string? _suspect;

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

        _mustRecover = _failed = false;
        _suspect = null;
        Recoveries++;
    }

    /// <summary>Notes whether a wait for a message found only a quiet line.</summary>
    public void MessageTimedOut(bool wasQuiet) => _wasQuiet = wasQuiet;

    /// <summary>Notes a disconnect, a chip that has stopped answering and so may have lost power, or trouble that lasts.</summary>
    public void OperationFailed(Exception error)
    {
        if (_wasQuiet && error is TimeoutException)
        {
            return;
        }

        _failed = error is IOException or TimeoutException;
        if (_suspect != null)
        {
            // A link whose peer lost power can look like a silent line. A failed switch leaves every mode's operations invalid.
            _mustReopen |= error is TimeoutException;
            _mustRecover |= _failed || error is InvalidOperationException;
        }

        if (error is ConnectionException failure)
        {
            _mustReopen |= failure.Kind == ConnectionErrorKind.Disconnected;
            _mustRecover |= _mustReopen || failure.Kind == ConnectionErrorKind.AddressNotAcknowledged;
        }
    }

    /// <summary>Keeps track of whether the trouble has passed.</summary>
    public void AfterOperation(string operation)
    {
        _wasQuiet = false;
        if (_failed)
        {
            _failed = false;
            _suspect = operation;
        }
        else if (_suspect != null && _suspect == operation)
        {
            _suspect = null;
        }
    }

    /// <summary>Facts about the policy, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>Inside the lock and the power.</summary>
        public const int PolicyRank = 400;
    }
}
