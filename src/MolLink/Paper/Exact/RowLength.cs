namespace MolLink.Paper;

/// <summary>
/// The 512-bit vectors in a row, as a constant for which the JIT compiles a stencil; 0 for any number.
/// </summary>
internal interface IRowLength
{
    static abstract int Vectors { get; }
}

internal static class RowLength
{
    public struct One : IRowLength
    {
        public static int Vectors => 1;
    }

    public struct Two : IRowLength
    {
        public static int Vectors => 2;
    }

    public struct Three : IRowLength
    {
        public static int Vectors => 3;
    }

    public struct Four : IRowLength
    {
        public static int Vectors => 4;
    }

    public struct Many : IRowLength
    {
        public static int Vectors => 0;
    }
}
