namespace MolLink.Paper;

/// <summary>
/// A vector of floats, so that the loops of a <see cref="ModeGrid{T}"/> are written once for every width. A lane rounds
/// alike in all.
/// </summary>
internal unsafe interface IFloats<TSelf>
    where TSelf : unmanaged, IFloats<TSelf>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf All(float value);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>Every bit in the lanes where a &lt; b, and none elsewhere.</summary>
    static abstract TSelf Less(TSelf a, TSelf b);

    /// <summary>a b + c.</summary>
    static abstract TSelf Fused(TSelf a, TSelf b, TSelf c);

    /// <summary>The same, in one instruction with its load. The JIT does not join them across this wrapper.</summary>
    static abstract TSelf Fused(TSelf a, TSelf* b, TSelf c);

    /// <summary>Likewise, a b.</summary>
    static abstract TSelf Times(TSelf a, TSelf* b);

    /// <summary>a b - c.</summary>
    static abstract TSelf FusedLess(TSelf a, TSelf b, TSelf c);

    /// <summary>
    /// a b + c, where b starts one float before <paramref name="address"/>, which holds <paramref name="here"/>.
    /// </summary>
    static abstract TSelf FusedWithPrevious(TSelf a, TSelf* address, TSelf here, TSelf c);

    /// <summary>The same, where b starts one float after it.</summary>
    static abstract TSelf FusedWithNext(TSelf a, TSelf* address, TSelf here, TSelf c);
}
