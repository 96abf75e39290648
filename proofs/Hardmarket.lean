import Hardmarket.Adversary
import Hardmarket.Boosting
import Hardmarket.Shipped
import Hardmarket.TightOnline
import Hardmarket.WithoutK4
