using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public abstract class Ssd1306Subject : ConformanceSubject
{
    private readonly int _height;

    protected Ssd1306Subject(int height)
    {
        _height = height;
        Setting("contrast", () => Display.SetContrast(200), () => Chip.Contrast == 200);

        // A setting, because a picture too must outlast faults and Recover().
        Setting("picture", () => Draw(100, 9), () => !Chip.IsOn || Shows(100, 9)).In("Normal");
        Operation("Show", round =>
        {
            int y = round * 5 % (height - 2);
            Display.FillRectangle(0, 0, 64, height, false);
            Draw(round % 60, y);
            Expect(Shows(round % 60, y) && !Chip.IsLit((round + 59) % 60, (round + height - 3) * 5 % (height - 2)), "the new square, and not the last");
        }).In("Normal");
        LeftOver("a command that awaits six arguments", () => SendCommands([0x26]));
        LeftOver("offset, inverted and scrolling", () => SendCommands([0xD3, 9, 0x55, 0xA7, 0xA5, 0x20, 1, 0x2F]));
    }

    public interface IDisplay : IDisposable
    {
        void SetContrast(int contrast);

        void FillRectangle(int x, int y, int width, int height, bool lit);

        void Show();

        void Recover();
    }

    protected Ssd1306Model Chip { get; private set; }

    protected IDisplay Display { get; set; }

    protected void DeclareModes(Action normal, Action sleep)
    {
        Mode("Normal", normal, () => Chip.IsOn);
        Mode("Sleep", sleep, () => !Chip.IsOn && !Chip.IsChargePumpOn);
    }

    protected override void CreateModel() => Chip = new Ssd1306Model(height: _height);

    protected override void Recover() => Display.Recover();

    // The app's part of a warm start: the picture is not in the new aggregate's memory.
    protected void RedrawPicture() => Display.FillRectangle(100, 9, 2, 2, true);

    private void Draw(int x, int y)
    {
        Display.FillRectangle(x, y, 2, 2, true);
        Display.Show();
    }

    private bool Shows(int x, int y) => Chip.IsLit(x, y) && Chip.IsLit(x + 1, y + 1) && !Chip.IsLit(x + 2, y) && !Chip.IsLit(x, y + 2);

    private void SendCommands(byte[] commands)
    {
        foreach (byte command in commands)
        {
            Chip.SpiTransfer(command);
        }
    }
}

public sealed partial class Ssd1306I2cSubject : Ssd1306Subject
{
    private Device _device;

    public Ssd1306I2cSubject()
        : base(64) => DeclareModes(() => _device.EnterNormal(), () => _device.EnterSleep());

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) => Display = _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            device.SetPixel(3, 4);
            device.Show();
            Expect(Chip.IsLit(3, 4) && !Chip.IsLit(4, 4), "one pixel to be lit");
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode == "Sleep" ? Device.OperatingMode.Sleep : Device.OperatingMode.Normal;
        Display = _device = Device.Reattach((II2cConnection)Wrapped(connection), keptPower: keptPower, contrast: 200, mode: told);
        RedrawPicture();
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(II2cConnection), typeof(Ssd1306))]
    private sealed partial class Device : IDisplay;

    [Aggregate(typeof(II2cConnection), typeof(Ssd1306), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public sealed partial class Ssd1306SpiSubject : Ssd1306Subject
{
    private Device _device;

    public Ssd1306SpiSubject()
        : base(32) => DeclareModes(() => _device.EnterNormal(), () => _device.EnterSleep());

    protected override SimulatedConnection Connect() => new SimulatedSpiConnection(Chip);

    protected override IDisposable Open(SimulatedConnection connection) =>
        Display = _device = new Device((ISpiConnection)Wrapped(connection), Chip.DataCommandPin, height: 32);

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISpiConnection)Wrapped(connection), Chip.DataCommandPin, height: 32);
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            device.SetPixel(3, 4);
            device.Show();
            Expect(Chip.IsLit(3, 4) && !Chip.IsLit(4, 4), "one pixel to be lit");
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var told = mode == "Sleep" ? Device.OperatingMode.Sleep : Device.OperatingMode.Normal;
        Display = _device = Device.Reattach((ISpiConnection)Wrapped(connection), Chip.DataCommandPin, height: 32, keptPower: keptPower, contrast: 200, mode: told);
        RedrawPicture();
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(ISpiConnection), typeof(Ssd1306))]
    private sealed partial class Device : IDisplay;

    [Aggregate(typeof(ISpiConnection), typeof(Ssd1306), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
