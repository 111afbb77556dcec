namespace DeviceFramework.Captures;

/// <summary>
/// Gives a driver the measurements of a capture that some other driver made. A model of the chip answers the driver's
/// set-up traffic; whenever it answers with a measurement, the capture's current one takes its place.
/// </summary>
public abstract class CaptureFeed
{
    private IEnumerator<CapturedTransfer>? _transfers;
    private Exception? _failure;
    private bool _isStarted;
    private bool _isFirstWaiting;
    private bool _isUsedUp;

    private protected CaptureFeed(Capture capture)
    {
        ArgumentNullException.ThrowIfNull(capture);
        Capture = capture;
    }

    /// <summary>The file and line of the current measurement, for messages.</summary>
    public string Place => Capture.Place(Line);

    private protected Capture Capture { get; }

    private protected long Line { get; set; }

    /// <summary>Moves to the next measurement, which the driver then gets however often it reads.</summary>
    /// <returns>False when the capture is used up.</returns>
    /// <exception cref="CaptureException">The capture is unreadable, or holds no measurement at all; the message says why. Every later call throws it again.</exception>
    public bool Next()
    {
        Start();
        if (_isFirstWaiting)
        {
            _isFirstWaiting = false;
        }
        else if (!_isUsedUp)
        {
            _isUsedUp = !TryAdvance();
        }

        return !_isUsedUp;
    }

    /// <summary>Reads as far as the first measurement, since a driver asks for calibration before anyone calls <see cref="Next"/>.</summary>
    private protected void Start()
    {
        if (_failure != null)
        {
            throw _failure;
        }

        if (!_isStarted)
        {
            _isStarted = true;
            _isFirstWaiting = TryAdvance() ? true : throw (_failure = Capture.Error(0, $"the capture holds no reading: {WhyNone()}"));
        }
    }

    private protected void RequireMeasurement()
    {
        if (_isUsedUp)
        {
            throw Capture.Error(0, "the capture is used up.");
        }
    }

    private protected CapturedTransfer? NextTransfer()
    {
        _transfers ??= Capture.ReadTransfers().GetEnumerator();
        return _transfers.MoveNext() ? _transfers.Current : null;
    }

    private protected abstract bool Advance();

    private protected abstract string WhyNone();

    private protected static string KindOf(CapturedTransfer transfer) => transfer switch
    {
        I2cTransfer => "I2C traffic",
        SpiTransfer => "SPI traffic",
        RegisterDump => "an i2cdump table",
        _ => "plain bytes",
    };

    // A driver or a policy may take the failure for the bus's and swallow it. The capture must not then seem to have ended.
    private bool TryAdvance()
    {
        try
        {
            return Advance();
        }
        catch (Exception failure)
        {
            _failure = failure;
            throw;
        }
    }
}
