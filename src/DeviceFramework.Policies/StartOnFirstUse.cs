namespace DeviceFramework;

/// <summary>
/// Lets an app begin without its chip. The aggregate's constructor sends nothing, and each operation first starts the
/// chip, until that has once succeeded.
/// </summary>
public sealed class StartOnFirstUse
{
    private IHost? _host;
    private bool _isStarted;

    /// <summary>What this policy needs from its aggregate.</summary>
    public interface IHost
    {
        /// <summary>Initialises the chip and enters its mode, unless that has been done.</summary>
        void Start();
    }

    /// <summary>Whether the chip has been started.</summary>
    public bool IsStarted => _isStarted;

    /// <summary>Called once, by the aggregate's constructor.</summary>
    public void Attach(IHost host)
    {
        Policy.NotYetAttached(_host, nameof(StartOnFirstUse));
        _host = host;
    }

    /// <summary>Starts the chip, unless it has been started.</summary>
    public void BeforeOperation()
    {
        if (!_isStarted)
        {
            _host!.Start();
            _isStarted = true;
        }
    }

    /// <summary>Facts about the policy, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>Innermost, so that a failed start is seen by the others.</summary>
        public const int PolicyRank = 500;
    }
}
