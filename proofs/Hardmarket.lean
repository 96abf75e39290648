import Hardmarket.Adversary
import Hardmarket.Approximation
import Hardmarket.Shipped
import Hardmarket.TightOnline
import Hardmarket.WithoutK4
