#!/usr/bin/env bash
# The periwinkle table by every road: the README's command, the installed tool, a clone's package, and C#.
set -euo pipefail
source .ci/lib.sh
root=$PWD
data=$root/examples/periwinkle.csv

expect_table() {
  local output
  output=$("$@")
  grep -q 'WeiSSVM.*347\.13' <<<"$output" && grep -q 'KatoShimizu.*352\.93' <<<"$output" || fail "no periwinkle table from: $*"
}

expect_table dotnet run --project src/Cyl.Cli -c Release -- compare examples/periwinkle.csv
expect_table dotnet run --project examples/CompareFromCSharp -c Release -- examples/periwinkle.csv

git clone -q "file://$root" "$WORK/clone"
install_tool "$WORK/clone" "$WORK/clone-packages" "$WORK/clone-tool" -p:PublishReadyToRun=false
rm -rf "$WORK/clone"
cd /
expect_table "$CYL" compare "$data"
expect_table "$WORK/clone-tool/cyl" compare "$data"

# A plugin's folder is the whole of its installation.
plugin=$(find "$WORK/clone-tool" -type d -path '*/plugins/JohnsonWehrly')
mv "$plugin" "$WORK/removed-plugin"
without=$("$WORK/clone-tool/cyl" compare "$data")
[[ $without == *WeiSSVM* && $without != *JohnsonWehrly* ]] || fail "a deleted plugin is still compared"
mv "$WORK/removed-plugin" "$plugin"
[[ $("$WORK/clone-tool/cyl" compare "$data") == *JohnsonWehrly* ]] || fail "a restored plugin is not compared"

# The same program against the packages. A new version number keeps NuGet's cache from supplying an older build.
version=0.0.0-ci$(date +%s)
for project in src/Cyl.Contracts src/Cyl.Numerics src/Cyl.Host src/Cyl.Reports plugins/package; do
  dotnet pack "$root/$project" -c Release -o "$WORK/library-packages" -p:PackageVersion="$version" -v quiet
done
mkdir "$WORK/consumer"
cp "$root/examples/CompareFromCSharp/Program.cs" "$WORK/consumer"
cat >"$WORK/consumer/Consumer.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>$WORK/library-packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Cyl.Reports" Version="$version" />
    <PackageReference Include="Cyl.Models" Version="$version" />
  </ItemGroup>
</Project>
PROJECT
expect_table dotnet run --project "$WORK/consumer" -- "$data"

# Again with NuGet's package folder inside the project, as build servers have it.
rm -r "$WORK"/consumer/{bin,obj}
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
rm -rf "$cache"/cyl.*/"$version"
expect_table env NUGET_PACKAGES="$WORK/consumer/packages" NUGET_FALLBACK_PACKAGES="$cache" dotnet run --project "$WORK/consumer" -- "$data"

# The manual's program.
sed -n '/^```csharp$/,/^```$/{/^```/!p}' "$root/docs/csharp.md" >"$WORK/consumer/Program.cs"
ln -s "$root/examples" "$WORK/examples"
(cd "$WORK" && NUGET_PACKAGES=$WORK/consumer/packages NUGET_FALLBACK_PACKAGES=$cache dotnet run --project consumer >csharp.log) &&
  grep -q 'WeiSSVM.*347\.13' "$WORK/csharp.log" || fail "docs/csharp.md: $(tail -20 "$WORK/csharp.log")"

# For Windows, the runner must be dotnet: any other is installed as a .cmd file, and not as cyl.exe.
apphost=$(dotnet msbuild "$root/src/Cyl.Cli" -p:RuntimeIdentifier=win-x64 -getProperty:UseAppHost)
[ "$apphost" = false ] || fail "the tool for Windows brings its own executable"

# The vector kernels give the same table on narrower vectors, and on none.
expect_table env DOTNET_EnableAVX2=0 "$CYL" compare "$data"
expect_table env DOTNET_MaxVectorTBitWidth=512 "$CYL" compare "$data"
expect_table env DOTNET_EnableHWIntrinsic=0 "$CYL" compare "$data"
echo "the main job runs by every road"
