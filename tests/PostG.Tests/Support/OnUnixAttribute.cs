namespace PostG.Tests.Support;

/// <summary>A test that needs shell scripts or named pipes.</summary>
internal sealed class OnUnixAttribute : FactAttribute
{
    public OnUnixAttribute() => Skip = OperatingSystem.IsWindows() ? "it needs a Unix system" : null;
}
