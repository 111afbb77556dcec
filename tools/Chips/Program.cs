using System.CommandLine;
using CliWrap.Exceptions;
using DeviceFramework.Chips;

Argument<string> name = new("NAME") { Description = "The family, as a class name: Tmp117." };
Command create = new("new", "Start drivers/NAME from a made-up thermometer, and add it to the lists.") { name };
create.SetAction((parsed, cancellation) => Run(async checkout =>
{
    string chip = parsed.GetRequiredValue(name);
    ChipFolder.Create(checkout, chip);
    await Lists.Update(checkout, [chip], cancellation);
    Console.WriteLine($"Created drivers/{chip}. Test it with: dotnet test tests/DeviceFramework.Drivers.Tests -p:Chip={chip}");
}));

Argument<string[]> changed = new("NAME") { Description = "Chips whose lists of public API are rewritten too." };
Command update = new("update", "Bring the solution and the chip table in line with drivers/.") { changed };
update.SetAction((parsed, cancellation) => Run(checkout => Lists.Update(checkout, parsed.GetValue(changed) ?? [], cancellation)));

return await new RootCommand("Maintains the chips in this repository.") { create, update }.Parse(args).InvokeAsync();

static async Task<int> Run(Func<Checkout, Task> job)
{
    try
    {
        await job(Checkout.Above(AppContext.BaseDirectory));
        return 0;
    }
    catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException or UnauthorizedAccessException or CommandExecutionException)
    {
        await Console.Error.WriteLineAsync(error.Message);
        return 1;
    }
}
