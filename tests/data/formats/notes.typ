#set page(width: 10cm)
#let half = $1/2$
= Energy
We have $half m v^2 = m g h$, so $v^2 = 3 g h$. // a comment $1 = 2$
$ (a + b)^2 &= (a+b)(a+b) \
  &= a^2 + 2 a b - b^2 $ <sq>
$ (dif)/(dif x) sin(x^2) = 2 x cos(x^2) $
$ integral_0^1 x^2 dif x = 1/3 $ and $sum_(k=1)^n k = (n(n+1))/2$, $1/2 x + x/2 = x$.
$sqrt(x^2) = abs(x)$, $root(3, 8) = 2$, $e^(i pi) = -1$, $det mat(1, 2; 3, 4) = -2$, $binom(4,2) = 6$
== Units
$72 "km/h" = 20 "m/s"$; $2 dot 3 = 6$; $lim_(x -> 0) (sin x)/x = 1$; $sin^2 theta + cos^2 theta = 1$
$#foo + 1 = 2$ `$1=3$` $n!/(n-1)! = n$ $arrow(a) dot arrow(b) = arrow(b) dot arrow(a)$ $x^10 = x^5 x^5$ $2 times 10^(-3) = 0.002$
$1 + 1 = 3$ // derive: ignore
$f(x) = x^3$ so $f'(x) = 3 x^2$, $f'(x)/x = 3 x$
