namespace Spartan.Estimation;

/// <summary>The numbers of some targets or data, in rising order. A selection of all of them takes no memory.</summary>
internal readonly struct Selection
{
    private readonly int[]? _numbers;
    private readonly int _start;

    private Selection(int[]? numbers, int start, int count) => (_numbers, _start, Count) = (numbers, start, count);

    public int Count { get; }

    public int this[int position] => _numbers is null ? _start + position : _numbers[_start + position];

    public static Selection All(int count) => new(null, 0, count);

    public static Selection Of(int[] numbers) => new(numbers, 0, numbers.Length);

    public Selection Slice(int start, int count) => new(_numbers, _start + start, count);

    /// <summary>Where a number that is selected stands.</summary>
    public int PositionOf(int number) => (_numbers is null ? number : Array.BinarySearch(_numbers, _start, Count, number)) - _start;
}
