namespace DeviceFramework.Packages.Tests;

/// <summary>Packs what is already built in this checkout.</summary>
public sealed class PackedBuild : UserMachine
{
    protected override Task Pack() =>
        Dotnet.In(Repository.Root, ["pack", "DeviceFramework.sln", "--no-build", "-c", Dotnet.Configuration, $"-p:NuspecOutputPath={PathOf("nuspec")}", .. IntoFeed]).Succeeds();
}

/// <summary>The tests that share one <see cref="PackedBuild"/>.</summary>
[CollectionDefinition]
public sealed class OnePack : ICollectionFixture<PackedBuild>;
