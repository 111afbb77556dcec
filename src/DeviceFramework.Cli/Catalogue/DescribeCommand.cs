using System.CommandLine;
using System.Reflection;
using Spectre.Console;

namespace DeviceFramework.Cli;

internal sealed class DescribeCommand : Command
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(void)] = "void",
        [typeof(bool)] = "bool",
        [typeof(byte)] = "byte",
        [typeof(short)] = "short",
        [typeof(ushort)] = "ushort",
        [typeof(int)] = "int",
        [typeof(uint)] = "uint",
        [typeof(long)] = "long",
        [typeof(double)] = "double",
        [typeof(string)] = "string",
    };

    private readonly Argument<string> _device = new("DEVICE") { Description = "A name that 'devfw list' shows." };
    private readonly Option<bool> _diagram = new("--diagram") { Description = "Print only the Mermaid diagram of the modes." };

    public DescribeCommand(Terminal terminal)
        : base("describe", "Show a driver's buses, modes, operations, settings and traits.")
    {
        Add(_device);
        Add(_diagram);
        SetAction(parsed => Run(terminal, Driver.Named(parsed.GetRequiredValue(_device)), parsed.GetValue(_diagram)));
    }

    private static void Run(Terminal terminal, Driver driver, bool onlyDiagram)
    {
        if (onlyDiagram)
        {
            terminal.Out.WriteLine(driver.Modes.Count > 0 ? string.Join(Environment.NewLine, ModeDiagram.Lines(driver)) : throw new UsageException($"{driver.Name} has no modes to draw."));
            return;
        }

        IAnsiConsole console = terminal.CreateConsole();
        var summaries = new Summaries(driver);
        (string, string) Operation(MemberInfo member) => (Signature(member), summaries.Of(member));

        console.Write(new Text($"{driver.Name}: {summaries.Of(driver.Logic)}\nClass {driver.Logic.FullName}, in package {driver.Logic.Assembly.GetName().Name}.\n"));
        console.WriteSection("Buses", driver.Buses.Select(bus => new[] { bus.Name, string.Join(", ", ConstantsOf(bus).Concat(Dialect(driver, bus))) }));
        console.WriteSection("Constructor, after the connection", driver.Parameters.Select(parameter => new[] { Signature(parameter) }));
        console.WriteSection("Modes", driver.Modes.Select(mode => new[] { mode.TypedName + (mode == driver.InitialMode ? " (initial)" : ""), summaries.Of(mode.Type) }));
        console.WriteDefinitions(driver.Modes.Count > 0 ? "Operations in every mode" : "Operations", Driver.OperationsOf(driver.Logic).Select(Operation));
        foreach (DriverMode mode in driver.Modes)
        {
            console.WriteDefinitions($"Operations in mode {mode.TypedName}", Driver.OperationsOf(mode.Type).Select(Operation));
        }

        console.WriteSection("Settings of devfw read --set", Device.For(driver) == null ? [] : Setting.AllOf(driver).Select(setting => new[] { setting.Name, string.Join('\n', setting.Usage) }));
        console.WriteSection("Traits", TraitsOf(driver.Traits, "").Concat(driver.Modes.SelectMany(mode => TraitsOf(mode.Traits, mode.Name + "."))).Where(row => !driver.Has(row[0])));
        if (driver.Modes.Count > 0)
        {
            terminal.Out.WriteLine(string.Join(Environment.NewLine, ["", "```mermaid", .. ModeDiagram.Lines(driver), "```"]));
        }
    }

    private static IEnumerable<string> Dialect(Driver driver, Type bus) => driver.Logic.GetNestedType(bus.Name + "Dialect") is { } dialect
        ? [$"through {dialect.Name}({string.Join(", ", dialect.GetConstructors()[0].GetParameters().Skip(1).Select(Signature))})"]
        : [];

    private static IEnumerable<string[]> TraitsOf(Type? traits, string prefix) => traits == null ? [] :
    [
        .. traits.GetFields().Select(field => new[] { prefix + field.Name, ValueOf(field) }),
        .. Driver.NestedIn(traits).SelectMany(group => group.Name == "Fields"
            ? TraitsOf(group, prefix + "Fields.")
            : [[prefix + group.Name, string.Join(", ", ConstantsOf(group))]]),
    ];

    private static IEnumerable<string> ConstantsOf(Type group) => group.GetFields().Select(field => $"{field.Name}={ValueOf(field)}");

    private static string ValueOf(FieldInfo field)
    {
        bool isHex = field.Name == "Address" || field.Name.EndsWith("Flag", StringComparison.Ordinal)
            || NamedRegister.Lists.Contains(field.DeclaringType!.Name)
            || field.DeclaringType.DeclaringType!.Name == "Fields";
        return isHex ? $"0x{field.GetRawConstantValue():X2}" : Literal(field.GetRawConstantValue());
    }

    private static string Signature(MemberInfo member) => member is MethodInfo method
        ? $"{NameOf(method.ReturnType)} {method.Name}({string.Join(", ", method.GetParameters().Select(Signature))})"
        : $"{NameOf(((PropertyInfo)member).PropertyType)} {member.Name}";

    private static string Signature(ParameterInfo parameter) =>
        $"{(parameter.IsOut ? "out " : "")}{NameOf(parameter.ParameterType)} {parameter.Name}{(parameter.IsOptional ? $" = {Literal(parameter.DefaultValue)}" : "")}";

    private static string NameOf(Type type) => type.HasElementType ? NameOf(type.GetElementType()!) + (type.IsArray ? "[]" : "") : Keywords.GetValueOrDefault(type, type.Name);

    private static string Literal(object? value) => value switch { null => "null", true => "true", false => "false", _ => $"{value}" };
}
