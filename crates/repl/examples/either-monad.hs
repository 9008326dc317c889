-- The Either monad, written out: the first failure ends the chain and says why.

return x = Right x

Left why >>= _ = Left why
Right x >>= next = next x

Left why `recover` handler = handler why
success `recover` _ = success

stock = [("tea", 3), ("jam", 0)]

amountOf item = maybe (Left ("we do not sell " ++ item)) Right (lookup item stock)

require holds why = if holds then return () else Left why

-- What is left after an order.
order wanted item = do
  amount <- amountOf item
  require (wanted <= amount) ("not enough " ++ item)
  return (amount - wanted)

order 2 "tea"
order 1 "jam"
order 1 "ink"
order 1 "jam" `recover` \_ -> order 1 "tea"
:type order
