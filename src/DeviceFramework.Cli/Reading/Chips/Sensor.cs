using System.Reflection;

namespace DeviceFramework.Cli;

/// <summary>What to read, checked against the driver before anything is opened.</summary>
internal sealed record SensorPlan(Device Device, string Name, DriverMode? Mode, Assignment[] Settings)
{
    public static SensorPlan Parse(string name, string? modeName, IEnumerable<string> settings)
    {
        Device device = Device.All.FirstOrDefault(device => device.IsNamed(name))
            ?? throw (Driver.All.Any(driver => Words.Match(driver.Name, name))
                ? new UsageException($"{name} is not a sensor, so there is nothing to read. See 'devfw describe {name}'.")
                : UsageException.Unknown("device", name, Device.All.SelectMany(device => device.Names)));
        DriverMode? mode = ModeOf(device.Driver, modeName);
        return new SensorPlan(device, device.Names.First(own => Words.Match(own, name)), mode, [.. settings.Select(typed => Setting.Parse(device.Driver, mode, typed))]);
    }

    private static DriverMode? ModeOf(Driver driver, string? name)
    {
        DriverMode[] reading = [.. driver.Modes.Where(mode => Sensor.MethodOf(mode.Type, "Read", 0) != null || Sensor.MethodOf(driver.Logic, "Read", 0) != null)];
        if (name == null)
        {
            return reading.Contains(driver.InitialMode) ? driver.InitialMode : reading.FirstOrDefault();
        }

        IEnumerable<string> choices = reading.Select(mode => mode.TypedName);
        DriverMode mode = driver.Modes.FirstOrDefault(mode => Words.Match(mode.Name, name)) ?? throw UsageException.Unknown($"{driver.Name} mode", name, choices);
        return reading.Contains(mode) ? mode : throw new UsageException($"{driver.Name} gives no readings in mode {mode.TypedName}. Choose from: {string.Join(", ", choices)}.");
    }
}

/// <summary>A device's aggregate, called by the names of its members.</summary>
internal sealed class Sensor : IDisposable
{
    private readonly IDisposable _aggregate;
    private object? _view;

    /// <summary>Makes the aggregate for this kind of connection, and sets it up as planned.</summary>
    public Sensor(SensorPlan plan, IDisposable connection, params object[] policies)
    {
        Plan = plan;
        ConstructorInfo constructor = plan.Device.GetType().GetNestedTypes(BindingFlags.NonPublic)
            .SelectMany(aggregate => aggregate.GetConstructors())
            .Where(candidate => candidate.GetParameters() is [var first, ..] && first.ParameterType.IsInstanceOfType(connection))
            .MaxBy(candidate => candidate.GetParameters().Length)!;

        Assignment[] arguments = [.. plan.Settings.Where(given => given.Setting.Method == null)];
        object? ArgumentFor(ParameterInfo parameter) =>
            policies.Prepend(connection).FirstOrDefault(parameter.ParameterType.IsInstanceOfType)
            ?? arguments.LastOrDefault(given => given.Setting.Parameters[0].Name == parameter.Name)?.Values[0]
            ?? parameter.DefaultValue;

        _aggregate = (IDisposable)Refusing(arguments, () => constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. constructor.GetParameters().Select(ArgumentFor)], null))!;
        try
        {
            Apply(null);
            if (plan.Mode != null)
            {
                Enter(plan.Mode.Name);
                Apply(plan.Mode);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SensorPlan Plan { get; }

    public static MethodInfo? MethodOf(Type type, string name, int arguments) => type.GetMethods().FirstOrDefault(method =>
        method.Name == name && method.GetParameters() is var parameters && parameters.Length >= arguments && parameters.Skip(arguments).All(parameter => parameter.IsOptional));

    /// <inheritdoc cref="Device.Read"/>
    public Field[] Read() => Plan.Device.Read(this);

    public void Enter(string mode) => _view = Call("Enter" + mode);

    public void Recover() => Call("Recover");

    /// <summary>Calls an operation of the current mode, or else of the aggregate.</summary>
    public object? Call(string operation, params object?[] arguments)
    {
        object target = _view != null && MethodOf(_view.GetType(), operation, arguments.Length) != null ? _view : _aggregate;
        MethodInfo method = MethodOf(target.GetType(), operation, arguments.Length)!;
        return method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, [.. arguments, .. method.GetParameters().Skip(arguments.Length).Select(parameter => parameter.DefaultValue)], null);
    }

    public void Dispose() => _aggregate.Dispose();

    private static object? Refusing(Assignment[] settings, Func<object?> action)
    {
        try
        {
            return action();
        }
        catch (ArgumentException refusal) when (settings.Length > 0)
        {
            throw new UsageException($"--set {string.Join(" --set ", settings.Select(given => given.Typed))}: {refusal.Message.Split(" (Parameter '")[0]}");
        }
    }

    private void Apply(DriverMode? mode)
    {
        foreach (Assignment given in Plan.Settings.Where(given => given.Setting.Method != null && given.Setting.Mode == mode))
        {
            Refusing([given], () => Call(given.Setting.Method!, given.Values));
        }
    }
}
