// Numbers as people read them.

/** @param {number} value @param {number} digits */
export const rounded = (value, digits = 3) => Number(value.toPrecision(digits));

/** @param {number | null} value Null stands for a number that is not finite. @param {number} digits */
export function short(value, digits = 3) {
  if (value === null) return "–";
  const near = rounded(value, digits), size = Math.abs(near);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? near.toExponential().replace("+", "") : String(near);
}

/** @param {number} exponent */
export const powerOfTen = exponent => exponent === 0 ? "1" : "10" + String(exponent).replace(/./g, sign => sign === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)]);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
