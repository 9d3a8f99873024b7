"""The chapter on crack widths: the numerical study of Bažant & Oh (1983), and its figures."""
