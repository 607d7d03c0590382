"""Writes a data file whose own name and column names would be markup in every format, and prints its name."""
import csv, random

name = "<b>&$x_1%#^~{.csv"
random.seed(1)
with open(name, "w", newline="", encoding="utf-8") as file:
    rows = csv.writer(file)
    rows.writerow(["</title><b>a&b $x^2$ \\input{x} | [l](http://e.x) \"q\" 风向 a very long name for the column of angles",
                   "=SUM(A1)\x1b[31m_µg/m³_αβ_ðą`_and_a_name_without_any_spaces_that_goes_on_and_on_and_on"])
    rows.writerows((random.gauss(20, 50) % 360, random.weibullvariate(5e9, 2)) for _ in range(80))
print(name)
